unit_tests += {'shackctl': files('test_shackctl.c') + shackctl_sources}
