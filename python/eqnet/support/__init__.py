"""What every part needs: arrays, names, users' text files and the install checks."""
