unit_tests += {'origin': files('test_origin.c')}
