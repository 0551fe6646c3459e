# systemd and udev look in lib/ under both /usr and /usr/local, whatever libdir is.
configure_file(
  input: 'shackd.service.in',
  output: 'shackd.service',
  configuration: {'bindir': get_option('prefix') / get_option('bindir')},
  install_dir: 'lib/systemd/system',
)
install_data('shackd.sysusers', rename: 'shackd.conf', install_dir: 'lib/sysusers.d')
install_data('60-shackd.rules', install_dir: 'lib/udev/rules.d')
install_data('70-shackd-radio.rules', 'shackd.avahi.xml', install_dir: doc_dir / 'examples')
