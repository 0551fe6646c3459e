daemon_sources += files(
  'access.c',
  'gate.c',
  'member.c',
  'radio_choice.c',
  'requests.c',
  'senders.c',
  'token_file.c',
  'token_requests.c',
  'tokens.c',
)
