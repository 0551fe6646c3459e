unit_tests += {
  'freq': files('test_freq.c'),
  'json': files('test_json.c'),
  'rigctld': files('test_rigctld.c'),
  'simulation': files(
    '../simulation/dice.c',
    '../simulation/faults.c',
    '../simulation/rules.c',
    '../simulation/tables.c',
    '../simulation/test_simulation.c',
    '../simulation/users.c',
    '../simulation/world.c',
  ),
}
