test(
  'soak',
  python,
  args: ['-B', files('soak.py'), '8', '--clients', '200'],
  env: {'SHACKD_BUILD': meson.project_build_root()},
  suite: 'system',
  timeout: 900,
)
