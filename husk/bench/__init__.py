"""`husk bench`: each speed target, measured on an installation that is thrown away afterwards."""
