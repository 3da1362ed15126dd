#!/usr/bin/env bats
# Text matrices as other programs write them.
load common

@test "what pandas and numpy write is read as the array that they were given" {
    needs_python pandas
    "$PYTHON" - <<'END'
import numpy, pandas
values = numpy.random.default_rng(1).normal(20, 1000, (40, 30)).astype("f4")
values[0, 0] = values[7, 29] = values[9] = numpy.nan
values.astype("<f4").tofile("wanted")
frame = pandas.DataFrame(values)
frame.to_csv("indexes.csv")
frame.to_csv("bare.csv", header=False, index=False, lineterminator="\r\r\n")
frame.to_csv("german.csv", sep=";", decimal=",", encoding="utf-8-sig")
frame.to_csv("quoted.csv", decimal=",", na_rep="NA")
frame.to_csv("unicode.csv", sep="\t", encoding="utf-16")
frame.add_prefix("x").to_csv("named.csv", quoting=2)
frame.rename(index=lambda y: f"row {y}").to_csv("rows.csv")
numpy.savetxt("numpy.csv", values, header="made by numpy")
END
    rawtopfm -width=30 -height=40 -type=float -endian=little wanted >wanted.pfm
    for file in *.csv; do
        echo "$file"
        csvtopfm -quiet "$file" | pfmdiff - wanted.pfm
        pfmdiff -quiet "$file" wanted.pfm
    done
}
