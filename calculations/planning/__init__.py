"""The plan and the registered estimate, what-if trials, and reminders of what is due."""
