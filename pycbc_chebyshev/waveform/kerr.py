class KerrModel:
    pass
