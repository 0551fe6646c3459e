unit_tests += {
  'bands': files('test_bands.c'),
  'config': files('test_config.c', 'fixture.c'),
  'config_access': files('test_config_access.c', 'fixture.c'),
  'config_mistakes': files('test_config_mistakes.c', 'fixture.c'),
  'config_models': files('test_config_models.c'),
  'config_saved': files('test_config_saved.c', 'fixture.c'),
  'freq_spelling': files('test_freq_spelling.c'),
  'setting': files('test_setting.c'),
}
