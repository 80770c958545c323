"""Tools: the smaller jobs that the commands and the public functions put together from the stages."""
