# Not a test: "./run bench" builds these and runs bench.py.
bench_programs = [
  shared_module(
    'probe',
    'probe.c',
    'probe_port.c',
    name_prefix: '',
    dependencies: [cc.find_library('dl'), libserialport.partial_dependency(compile_args: true)],
  ),
]
foreach name : ['broadcast', 'fan_out', 'fixed_line', 'load', 'ticker']
  bench_programs += executable(name, name + '.c', 'tools.c', include_directories: root)
endforeach
alias_target('bench_programs', bench_programs)
