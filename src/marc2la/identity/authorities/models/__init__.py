"""The models in which authorities are described. Each turns one description into an Authority."""
