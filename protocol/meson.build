protocol_lib = static_library(
  'protocol',
  files(
    'bands.c',
    'base.c',
    'caps.c',
    'details.c',
    'freq.c',
    'freq_spelling.c',
    'mode.c',
    'outcome.c',
    'saved_text.c',
    'suggest.c',
    'text.c',
    'utf8.c',
    'value.c',
  ),
  include_directories: root,
  dependencies: [cjson, libm],
  c_args: strict,
)
protocol = declare_dependency(
  link_with: protocol_lib,
  include_directories: root,
  dependencies: [cjson, libm],
)
