repo:
  namespace: motley
