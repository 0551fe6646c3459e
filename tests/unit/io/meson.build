# These use the real clock, files and pseudo-terminals.
unit_tests += {
  'failsafe': files('test_failsafe.c'),
  'gpio_bank': files('test_gpio_bank.c', 'real_loop.c'),
  'hang_watch': files('test_hang_watch.c'),
  'hardware': files('test_hardware.c', 'real_loop.c'),
  'log_writer': files('test_log_writer.c'),
  'loop_clock': files('test_loop_clock.c', 'real_loop.c'),
  'port_gate': files('test_port_gate.c', 'real_loop.c'),
  'state_dir': files('test_state_dir.c', 'real_loop.c'),
}

# These run on the virtual clock.
unit_tests += {'clock': files('test_clock.c'), 'sim_host': files('test_sim_host.c')}
