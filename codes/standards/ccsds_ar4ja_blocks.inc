// CCSDS 131.0-B, section 7.4. After "code", the rate and the size come the blocks, as sums of the identity I and the
// numbered permutations, with - for a zero block.
R"(
code 1/2 3 5
- - I - I+P1
I I - I P2+P3+P4
I P5+P6 - P7+P8 I
code 2/3 3 7
- - - - I - I+P1
P9+P10+P11 I I I - I P2+P3+P4
I P12+P13+P14 I P5+P6 - P7+P8 I
code 4/5 3 11
- - - - - - - - I - I+P1
P21+P22+P23 I P15+P16+P17 I P9+P10+P11 I I I - I P2+P3+P4
I P24+P25+P26 I P18+P19+P20 I P12+P13+P14 I P5+P6 - P7+P8 I
)"
