daemon_sources += files(
  'devices.c',
  'draft.c',
  'menu.c',
  'next_steps.c',
  'pin_questions.c',
  'radio_questions.c',
  'saving.c',
  'setup.c',
)
