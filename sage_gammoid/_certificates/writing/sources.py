"""The publications that written proofs cite."""

MASON = "Mason 1972"
INGLETON_AND_PIFF = "Ingleton and Piff 1973"

REFERENCES = {
    INGLETON_AND_PIFF: "A. W. Ingleton and M. J. Piff, Gammoids and transversal matroids, "
    "J. Combinatorial Theory Ser. B 15 (1973), 51–68.",
    MASON: "J. H. Mason, On a class of matroids arising from paths in graphs, "
    "Proc. London Math. Soc. (3) 25 (1972), 55–74.",
}
