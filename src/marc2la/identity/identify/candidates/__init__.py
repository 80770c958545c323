"""From a mention to a candidate for matching, with what the authorities and decisions say of it."""
