test(
  'netns',
  python,
  args: ['-B', '-m', 'unittest', '-v', 'test_vanishing'],
  workdir: meson.current_source_dir(),
  env: {'SHACKD_BUILD': meson.project_build_root()},
  suite: 'system',
  timeout: 900,
)

# A run of its own, since tests/system has a module of the same name.
test(
  'netns_tunnel',
  python,
  args: ['-B', '-m', 'unittest', '-v', 'test_tunnel'],
  workdir: meson.current_source_dir(),
  env: {'SHACKD_BUILD': meson.project_build_root()},
  suite: 'system',
  timeout: 900,
)
