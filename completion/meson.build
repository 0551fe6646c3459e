# One script for each shell serves all three programs. bash finds it by the program's name.
foreach name : ['shackctl', 'shackd', 'shacksim']
  install_data(
    'shackd.bash',
    rename: name,
    install_dir: get_option('datadir') / 'bash-completion/completions',
  )
endforeach

# Debian's zsh keeps site-functions for /usr/local.
zsh_folder = get_option('prefix') == '/usr' ? 'vendor-completions' : 'site-functions'
install_data('shackd.zsh', rename: '_shackd', install_dir: get_option('datadir') / 'zsh' / zsh_folder)
