subdir('unit')
subdir('system')
subdir('fuzz')
