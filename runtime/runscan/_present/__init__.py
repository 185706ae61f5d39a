"""Results as people see them: text, pictures, reports and static limit tables."""
