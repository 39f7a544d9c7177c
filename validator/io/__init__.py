"""Gets bytes from folders, the web and GitHub, and turns them into lines and cells."""
