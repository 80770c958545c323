"""What the pages show, ready for their templates."""
