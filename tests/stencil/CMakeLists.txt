motley_test(stencil stencil_test.cpp)
