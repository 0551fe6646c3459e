fs5000_profile = meson.project_source_root() / 'conf' / 'fs5000.profile'

# The default profile becomes a C string. Meson reads the file, so a cross-build needs no host tool.
fs5000_text = import('fs').read(fs5000_profile)
foreach character : ['\\', '"', '?']
  fs5000_text = fs5000_text.replace(character, '\\' + character)
endforeach

backend_sources += configure_file(
  input: 'default_profile.c.in',
  output: 'default_profile.c',
  configuration: {'TEXT': fs5000_text.replace('\n', '\\n')},
)
backend_sources += files(
  'driver.c',
  'functions.c',
  'model.c',
  'profile.c',
  'profile_step.c',
  'runner.c',
  'sim.c',
)

install_data(fs5000_profile, install_dir: get_option('datadir') / 'shackd')
