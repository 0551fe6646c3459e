subdir('shackctl')
