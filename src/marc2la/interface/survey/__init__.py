"""Survey: a look at an export, and the first profile that fits it."""
