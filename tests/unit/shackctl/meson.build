unit_tests += {'shackctl': files('test_shackctl.c') + shackctl_sources}
unit_tests += {'remote': files('test_remote.c') + shackctl_sources}
