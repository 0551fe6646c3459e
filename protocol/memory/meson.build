protocol_sources += files(
  'chirp_cells.c',
  'chirp_columns.c',
  'chirp_read.c',
  'chirp_write.c',
  'csv.c',
  'memory.c',
  'memory_json.c',
  'methods.c',
)
