fs5000_profile = meson.project_source_root() / 'conf' / 'fs5000.profile'

fs5000_text = import('fs').read(fs5000_profile)
foreach escape : c_escapes
  fs5000_text = fs5000_text.replace(escape[0], escape[1])
endforeach

backend_sources += configure_file(
  input: 'default_profile.c.in',
  output: 'default_profile.c',
  configuration: {'TEXT': fs5000_text},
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
