unit_tests += {
  'simulation': files(
    'dice.c',
    'faults.c',
    'rules.c',
    'tables.c',
    'test_simulation.c',
    'users.c',
    'world.c',
  ),
}
