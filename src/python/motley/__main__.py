"""`python -m motley` runs the program."""
from _motley_command import main

main()
