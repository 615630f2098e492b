from puzzle_dsl.dsl.pictures.reader import PictureReader

Sheet = PictureReader
