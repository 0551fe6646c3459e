daemon_sources += files(
  'access_rules.c',
  'access_section.c',
  'beacon_keys.c',
  'keyer_keys.c',
  'lines_keys.c',
  'logger_keys.c',
  'report_keys.c',
  'scan_keys.c',
  'web_keys.c',
  'config.c',
  'daemon_section.c',
  'ini_file.c',
  'keys.c',
  'listen.c',
  'named_file.c',
  'pins.c',
  'radio_section.c',
  'radio_wiring.c',
  'reading.c',
)

# Only some builds of inih, such as Debian's, let a program raise the limit on a line's length.
if cc.has_header_symbol('ini.h', 'ini_max_line', dependencies: inih)
  inih = declare_dependency(dependencies: inih, compile_args: '-DHAVE_INI_MAX_LINE')
endif
