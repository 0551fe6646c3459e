fs = import('fs')

panel_rows = []
foreach file : panel_files
  contents = fs.read(file)
  foreach escape : c_escapes
    contents = contents.replace(escape[0], escape[1])
  endforeach
  digest = fs.hash(file, 'sha256').substring(0, 20)
  panel_rows += '    { "' + fs.name(file) + '", "\\"' + digest + '\\"", "' + contents + '" },'
endforeach

daemon_sources += configure_file(
  input: 'panel_files.c.in',
  output: 'panel_files.c',
  configuration: {'ROWS': '\n'.join(panel_rows)},
)
daemon_sources += files(
  'certificate.c',
  'engine.c',
  'front_end.c',
  'listeners.c',
  'lobby.c',
  'origin.c',
  'pages.c',
  'turnstile.c',
  'visitor.c',
  'websocket.c',
)
