if(TARGET motley_python AND NOT CMAKE_CROSSCOMPILING)
  motley_python_test(python -m pytest -q -rs -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
endif()
