"""How steps are written out: number formats, typesetting and the worked line."""
