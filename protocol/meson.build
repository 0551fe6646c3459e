protocol_sources = files(
  'address_range.c',
  'bands.c',
  'base.c',
  'caps.c',
  'cb.c',
  'channel.c',
  'command.c',
  'details.c',
  'dial.c',
  'findings.c',
  'freq.c',
  'freq_spelling.c',
  'grant_spelling.c',
  'json/access_methods.c',
  'json/core_methods.c',
  'json/dial_methods.c',
  'json/methods.c',
  'json/params.c',
  'json/radio_params.c',
  'json/read.c',
  'json/relay_methods.c',
  'json/rpc.c',
  'json/state.c',
  'json/state_reader.c',
  'json/write.c',
  'mode.c',
  'number.c',
  'opening.c',
  'outcome.c',
  'rights.c',
  'rigctld/call.c',
  'rigctld/controls.c',
  'rigctld/dump.c',
  'rigctld/morse.c',
  'rigctld/names.c',
  'rigctld/operating.c',
  'rigctld/relay.c',
  'rigctld/request.c',
  'rigctld/tuning.c',
  'rigctld/verbs.c',
  'saved_text.c',
  'state.c',
  'suggest.c',
  'text.c',
  'utf8.c',
  'value.c',
)

subdir('correction')
subdir('flrig')
subdir('image')
subdir('kenwood')
subdir('lines')
subdir('memory')
subdir('morse')
subdir('pattern')
subdir('reports')
subdir('scan')

protocol = declare_dependency(
  link_with: static_library(
    'protocol',
    protocol_sources,
    include_directories: root,
    dependencies: [cjson, expat, libm],
    c_args: strict,
  ),
  include_directories: root,
  dependencies: [cjson, expat, libm],
)
