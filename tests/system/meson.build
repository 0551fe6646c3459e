# Every test_*.py here is a test. meson looks for them when it configures, which ./run test makes it do.
python = find_program('python3')
list_tests = 'import glob, os, sys; os.chdir(sys.argv[1]); print(*sorted(glob.glob("test_*.py")))'
found = run_command(python, '-c', list_tests, meson.current_source_dir(), check: true)

foreach script : found.stdout().split()
  test(
    script.substring(5, -3),
    python,
    args: ['-B', '-m', 'unittest', '-v', script],
    workdir: meson.current_source_dir(),
    env: {'SHACKD_BUILD': meson.project_build_root()},
    suite: 'system',
    timeout: 900,
  )
endforeach
