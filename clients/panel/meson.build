panel_files = files('static/index.html')
