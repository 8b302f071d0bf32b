"""What every layer needs: source files, errors, limits and exact numbers."""
