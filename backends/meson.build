# The radios, in the order in which they are offered. Each is a folder that defines NAME_model.
model_names = ['ft757gx', 'ic255a', 'fe5680a', 'fs5000', 'rigctld']

backend_sources = files('driver.c', 'lines.c', 'model.c', 'port.c', 'setting.c', 'sim_argument.c')

model_symbols = []
foreach name : model_names
  subdir(name)
  model_symbols += name + '_model'
endforeach

backend_sources += configure_file(
  input: 'models.c.in',
  output: 'models.c',
  configuration: {'MODELS': ', '.join(model_symbols), 'ADDRESSES': '&' + ', &'.join(model_symbols)},
)

backends = declare_dependency(
  link_with: static_library('backends', backend_sources, dependencies: protocol, c_args: strict),
  dependencies: protocol,
)
