project(
  'shackd',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DSHACKD_VERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)

# Members left out of an initializer are meant to be zero. Only clang warns of them so freely.
if cc.get_id() == 'clang'
  add_project_arguments('-Wno-missing-field-initializers', language: 'c')
endif

# For the source; tests get only -Wall -Wextra.
strict = ['-Wconversion', '-Wshadow', '-Wmissing-prototypes', '-Wformat=2', '-Wvla']
root = include_directories('.')

cjson = dependency('libcjson', include_type: 'system')
expat = dependency('expat')
inih = dependency('inih')
libgpiod = dependency('libgpiod', version: '>= 1.6')
libm = cc.find_library('m', required: false)
libserialport = dependency('libserialport')
libuv = dependency('libuv')
libwebsockets = dependency('libwebsockets', version: '>= 4.1', include_type: 'system')
openssl = dependency('openssl')
threads = dependency('threads')

# Turns a file's text into a C string. Meson reads the file, so a cross-build needs no host tool.
c_escapes = [['\\', '\\\\'], ['"', '\\"'], ['?', '\\?'], ['\n', '\\n']]

subdir('protocol')
subdir('backends')
subdir('clients/panel') # its files are built into the daemon
subdir('daemon')
subdir('clients')

doc_dir = get_option('datadir') / 'doc' / meson.project_name()
install_subdir('conf', strip_directory: true, install_dir: doc_dir / 'examples')
install_subdir('docs', install_dir: doc_dir)
install_data('README.md', install_dir: doc_dir)
install_man('man/shackctl.1', 'man/shacksim.1', 'man/shackd.conf.5', 'man/shackd.8')
subdir('completion')
subdir('systemd')

cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('tests')
endif
