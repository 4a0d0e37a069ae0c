#!/bin/sh
# Hunspell dictionaries, lists with counts, languages' rules of case, and what is never suggested.
. tests/support/testing.sh
program=$(realpath "$HASHLAB")
data=$(realpath tests/data)

hashlab() { "$program" "$@"; }

# flags DICTIONARY TEXT UNKNOWN
flags() {
    unknown=$(echo "$2" | hashlab spell --dict "$1" --struct swiss --list | paste -s -d ' ')
    [ "$unknown" = "$3" ] || fail "$1 flags '$unknown', not '$3'"
}

# offers DICTIONARY TEXT: for `said` and `not_said`.
offers() {
    echo "$2" >text
    gives 1 hashlab spell --dict "$1" text
}

barred_words_are_rejected_also_once_saved() {
    cd "$work"
    printf '%s\n' 'SET UTF-8' 'FORBIDDENWORD !' 'NEEDAFFIX n' 'ONLYINCOMPOUND c' 'NOSUGGEST q' \
        'KEEPCASE k' 'SFX S Y 1' 'SFX S 0 s .' >d.aff
    printf '%s\n' 8 garden gardden/!S sheep/S sheeps/! scissor/nS work/cS darn/qS ph/k barn >d.dic
    hashlab spell --dict d.dic --save words.lexicon --struct dawg
    hashlab spell --dict d.dic --save filter.lexicon
    for dictionary in d.dic words.lexicon "$data/words-format-2.lexicon"; do
        flags "$dictionary" 'garden gardden Gardden garddens sheeps scissor scissors work works darns ph Ph' \
            'gardden Gardden garddens sheeps scissor work works Ph'
    done
    for dictionary in d.dic filter.lexicon; do
        offers "$dictionary" 'garddn darnn Darnss'
        said 'garddn -> garden$'
        not_said '> .*[Dd]arn'
    done
    echo sheeps >text
    gives 1 hashlab spell --dict filter.lexicon --suffixes text
    hashlab spell --dict filter.lexicon --add text
    gives 0 hashlab spell --dict filter.lexicon text
}

# The verdicts are hunspell's, on entries like those of Debian's French.
a_unit_keeps_its_case_and_spares_a_word_of_the_same_letters() {
    cd "$work"
    echo 'KEEPCASE k' >d.aff
    printf '%s\n' 4 dB/k mi mi/k iPod >d.dic
    hashlab spell --dict d.dic --save words.lexicon --struct swiss
    for dictionary in d.dic words.lexicon; do
        flags "$dictionary" 'dB DB Db mi Mi MI IPOD' 'DB Db'
    done
}

# The verdicts are those of hunspell 1.7.1.
crossing_forbidden_forms_and_conversions_are_as_in_hunspell() {
    cd "$work"
    printf '%s\n' 'SET UTF-8' 'FORBIDDENWORD !' 'ICONV 1' 'ICONV á a' 'PFX U Y 1' 'PFX U 0 un .' \
        'SFX A Y 1' 'SFX A 0 able/N .' 'SFX N N 1' 'SFX N 0 s .' 'SFX R Y 1' 'SFX R 0 er/S .' \
        'SFX S Y 1' 'SFX S 0 s .' >d.aff
    printf '%s\n' 5 drink/UA work/R 'worker/!S' 'ox/!S' oxs >d.dic
    hashlab spell --dict d.dic --save words.lexicon --struct dawg
    for dictionary in d.dic words.lexicon; do
        flags "$dictionary" 'undrinkable drinkables undrinkables workers oxs drinkáble drínk' \
            'undrinkables workers drínk'
    done
    for rule in 'IGNORE q' 'ICONV ph f' COMPLEXPREFIXES; do
        echo "$rule" >d.aff
        gives 0 hashlab spell --dict d.dic /dev/null
        said "leaves out a rule of the kind ${rule%% *},"
    done
    echo 'SET TIS620-2533' >thai.aff
    printf '2\n\241\322\ncat\n' >thai.dic
    flags thai.dic 'กา cat dog' dog
}

the_affix_file_gives_the_encoding() {
    cd "$work"
    printf 'SET ISO8859-2\nSFX \263 Y 1\nSFX \263 a \261 ka\n' >latin2.aff
    printf '2\r\n\277\363\263w/A\r\n\263\261ka/\263\r\n' >latin2.dic
    flags latin2.dic 'żółw łąka łąką ŻÓŁW zolw' zolw
    printf 'SET UTF-8\r\n# L\341szl\363\r\nSFX \351 Y 1\r\nSFX \351 0 ak .\r\n' >mixed.aff
    printf '1\r\nház/\351\r\n' >mixed.dic
    flags mixed.dic 'ház házak haz' haz
    printf '%s\r' 'SET UTF-8' 'ICONV 1' 'ICONV ij ĳ' >dutch.aff
    printf '%s\n' 2 tĳd/A ĳs >dutch.dic
    flags dutch.dic 'tijd tĳd Tijd IJs tid' tid
}

# The same rules, in each way of writing flags.
affixes_expand_under_every_type_of_flag() {
    cd "$work"
    right='lockables lock unlock locks unlocks lockable unlockables fly flies play plays geplayt relock'
    wrong='flys plaies unfly relocks geplay playt lockabless'
    for type in 'UTF-8 é ü S A G T ' 'long Un Re Ss Ab Ge Tt ' 'num 1 22 333 4 5 6 ,'; do
        # shellcheck disable=SC2086 # $type is a list of words
        set -- $type
        comma=${8:-} circumfix=X
        case $1 in long) circumfix=Xx ;; num) circumfix=9 ;; esac
        printf '%s\n' 'SET UTF-8' "FLAG $1" "CIRCUMFIX $circumfix" "PFX $2 Y 1" "PFX $2 0 un ." \
            "PFX $3 N 1" "PFX $3 0 re ." "SFX $4 Y 3" "SFX $4 y ies [^aeiou]y" "SFX $4 0 s [aeiou]y" \
            "SFX $4 0 s [^y]" "SFX $5 Y 1" "SFX $5 0 able/$4 ." "PFX $6 Y 1" "PFX $6 0 ge/$circumfix ." \
            "SFX $7 Y 1" "SFX $7 0 t/$circumfix ." >d.aff
        printf '%s\n' 3 "lock/$2$comma$3$comma$4$comma$5 po:verb" "fly/$4" "play/$4$comma$6$comma$7" >d.dic
        flags d.dic "$right $wrong" 'flys plaies unfly relocks geplay playt lockabless'
    done
    printf '%s\n' 'AF 2' 'AF S' 'AF SU # 2' 'SFX S Y 1' 'SFX S 0 s .' 'PFX U Y 1' 'PFX U 0 un/1 .' >d.aff
    printf '%s\n' 2 cat/1 tie/2 >d.dic
    flags d.dic 'cats uncat unties' uncat
    echo dog/3 >>d.dic
    gives 2 hashlab spell --dict d.dic
    said 'd.dic:4: .*aliases'
    printf '%s\n' 'FLAG num' 'SFX 7 Y 1' 'SFX 7 0 e .' >danish.aff
    printf '%s\n' 2 '"A/S"' hus/7 >danish.dic
    flags danish.dic 'huse huset' huset
}

a_wrong_count_of_rules_is_refused() {
    cd "$work"
    printf '1\nwalk/AB\n' >d.dic
    printf '%s\n' 'SFX A Y 2' 'SFX A 0 s .' 'SFX B Y 1' 'SFX B 0 ed .' >d.aff
    gives 2 hashlab spell --dict d.dic
    said 'd.aff:3: .*more rules'
    printf '%s\n' 'SFX A Y 1' 'SFX A 0 s .' 'SFX A 0 ed .' >d.aff
    gives 2 hashlab spell --dict d.dic
    said 'd.aff:3: no header'
    printf '%s\n' 'SFX A Y 2' 'SFX A 0 s .' >d.aff
    gives 2 hashlab spell --dict d.dic
    said 'd.aff: .*more rules'
}

debians_english_is_judged_as_hunspell_judges_it() {
    skip_without hunspell
    cd "$work"
    awk 'NR % 5 == 0 && !/[^A-Za-z'"'"']/ { print; print $0 "s"; print "re" $0 "ing" }' /usr/share/dict/words >words
    # In other locales, hunspell ends a word at its apostrophe.
    LC_ALL=C.UTF-8 hunspell -d en_US -l words >theirs
    hashlab spell --dict /usr/share/hunspell/en_US.dic --struct swiss --list words >ours || true
    [ -s theirs ] || fail 'hunspell flags nothing'
    differences=$(diff theirs ours | grep -c '^[<>]' || true)
    [ "$differences" -le "$(($(wc -l <words) / 1000))" ] || fail "$differences verdicts differ"
}

an_expansion_past_the_limit_is_refused() {
    cd "$work"
    { echo 'SFX A Y 4000' && seq 4000 | tr 0-9 a-j | sed 's|.*|SFX A 0 &/A .|'; } >d.aff
    printf '1\nword/A\n' >d.dic
    gives 2 hashlab spell --dict d.dic
    said 'd.dic:2: .*too many words'
}

case_follows_the_language_of_the_list() {
    cd "$work"
    printf '%s\n' ışık ılık insan kitap İzmir ıspanak >turkish
    hashlab spell --dict turkish --save turkish.lexicon --struct swiss
    for dictionary in turkish turkish.lexicon; do
        flags "$dictionary" 'Işık IŞIK Ilık Ispanak Insan KITAP İnsan KİTAP İZMİR' 'Insan KITAP'
    done
    offers turkish 'KİTP'
    said KİTAP
    printf '%s\n' neo-Gothic iPhone Diyarbakır in it is if skiing kiwi >english
    flags english 'Neo-Gothic It IS iphone' iphone
}

words_in_other_scripts_are_skipped() {
    cd "$work"
    printf '%s\n' hash table cat >english
    flags english '我们使用hash table来存储 wrng 数据。 привет λόγος tabel을 cаt' 'wrng tabel cаt'
    echo привет >russian
    flags russian 'Привет hash превет' превет
}

counts_and_quotes_are_no_part_of_a_word() {
    cd "$work"
    for list in '      1 cat\n     20 cot\n' 'cat\t0.001\ncot\t0.053\n' 'cat\t999\ncot\t1,234\n' \
        '"cat";20\n"cot";100\n' 'cat;0,5\ncot;2\n' '1\tcat\tNOUN\t5\n2\tcot\tNOUN\t1 500\n' '"cat"\n"cot",1e3\n'; do
        printf '%b' "$list" >list
        offers list 'cat cot czt'
        said '^text:1:9: czt -> c[ao]t, c[ao]t$'
        not_said 'text:1:[15]:'
    done
    printf 'cat\t0.00001\ncot\t0.9\n' >list
    offers list cit
    said 'cit -> cot'
    printf 'cat\n5f4dcc3b:12\n098f6bcd:7\n' >list
    offers list dog
    said 'warning: list:2: '
}

a_binary_file_is_named_and_the_others_are_checked() {
    cd "$work"
    printf 'the\ncat\n' >list
    printf 'The cat sat on teh mat\0\nthe dgo sat on the cafe.\n' >nul
    echo wrng >text
    gives 2 hashlab spell --dict list nul missing text
    said 'nul:1: .*binary'
    said missing
    said 'text:1:1: wrng'
}

slurs_and_obscenities_pass_and_are_never_offered() {
    cd "$work"
    printf '%s\n' cunt cut nigger "nigger's" Niger fucking shits slut slot spices a >list
    flags list 'cunt Fucking' ''
    offers list "cnut CNUT niger niggers Fuking shitss slutt acunt spicse"
    said 'cnut -> cut'
    said 'spicse -> spices'
    sed 's/^[^>]*//' "$work/said" >offered
    ! grep -i -e cunt -e nigger -e fuck -e shit -e slut offered || fail 'an offensive word was offered'
}

run_cases crossing_forbidden_forms_and_conversions_are_as_in_hunspell \
    barred_words_are_rejected_also_once_saved the_affix_file_gives_the_encoding \
    a_unit_keeps_its_case_and_spares_a_word_of_the_same_letters \
    a_wrong_count_of_rules_is_refused \
    affixes_expand_under_every_type_of_flag debians_english_is_judged_as_hunspell_judges_it \
    an_expansion_past_the_limit_is_refused case_follows_the_language_of_the_list \
    words_in_other_scripts_are_skipped counts_and_quotes_are_no_part_of_a_word \
    a_binary_file_is_named_and_the_others_are_checked slurs_and_obscenities_pass_and_are_never_offered
