# The package loads its library into the system's Python, which suits neither a sanitizer nor another processor.
if(NOT MOTLEY_SANITIZE AND NOT MOTLEY_SANITIZE_THREADS AND NOT CMAKE_CROSSCOMPILING)
  motley_python_test(python -m pytest -q -rs -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
endif()
