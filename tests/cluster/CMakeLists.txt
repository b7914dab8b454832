motley_program_test(launch_test.py)
motley_program_test(fault_test.py)
motley_program_test(slurm_test.py)
set_tests_properties(slurm_test PROPERTIES SKIP_RETURN_CODE 77)
