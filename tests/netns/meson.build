test(
  'netns',
  python,
  args: ['-B', '-m', 'unittest', '-v', 'test_vanishing'],
  workdir: meson.current_source_dir(),
  env: {'SHACKD_BUILD': meson.project_build_root()},
  suite: 'system',
  timeout: 900,
)
