"""What every step needs: errors, progress, arrays, limits and safe files."""
