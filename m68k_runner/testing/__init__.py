"""The pytest plugin. Every pytest run imports `plugin`, so that imports nothing heavy."""
