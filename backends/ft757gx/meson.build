backend_sources += files(
  'frames.c',
  'ft757gx.c',
  'kenwood.c',
  'kenwood_jobs.c',
  'kenwood_link.c',
  'sim.c',
  'sim_frames.c',
  'sim_kenwood.c',
  'sim_panel.c',
  'sim_radio.c',
  'sim_receiver.c',
)
