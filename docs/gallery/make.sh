#!/bin/sh
# Draws the pictures of the gallery again, with the eliminant on the PATH.
set -e
cd "$(dirname "$0")"
draw() {
    name=$1
    shift
    eliminant plot "$@" -o "$name" >/dev/null
}

draw equation-2.png '(x^2+y^2+z^2)^2 - 10(x^2+y^2) + 6z^2 = 10' --range=-4:4 --view=-56,32
draw equation-3.png '(x^2+y^2+z^2-1)^2 + (x-1/32)^2' --range=-2:2 --grid 64 --view=-30,20
draw equation-4.png '16(x^2+y^2+z^2)^2 - 40(x^2+y^2) + 24z^2 = 9' --range=-2:2 --view=-56,32 --smooth
draw equation-5.png '(x^2+y^2+2z^2-1)^3 = x^2y^3' --range=-1.4:1.4 --grid 256 --view=-70,52 --smooth
draw equation-6.png '(x^2+y^2+2z^2-1)^2 + (x-1/32)^2' --range=-2:2 --view=-30,20 --smooth
draw barth.png '4(2.618x^2-y^2)(2.618y^2-z^2)(2.618z^2-x^2) = 4.236(x^2+y^2+z^2-1)^2' \
    --range=-1.7:1.7 --grid 200 --smooth --title "Barth's sextic"
for character in sign faithful; do
    draw "umbrella-$character.png" '(x-1/7)^2 = (y-1/7)^2 z' --range=-2:2 --smooth \
        --character $character --title "Whitney's umbrella: $character"
    draw "curve-$character.svg" '(y^2 - (x+1/3)^2 (x-1/2)) (x^2 + y^2 - 2)^2' \
        --range=-2:2 --grid 255 --character $character --title "A cubic and a double circle: $character"
done
