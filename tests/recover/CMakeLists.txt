motley_test(recover recovery_test.cpp)
target_link_libraries(recover_test PRIVATE motley::core)
