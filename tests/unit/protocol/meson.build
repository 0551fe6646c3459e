unit_tests += {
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
