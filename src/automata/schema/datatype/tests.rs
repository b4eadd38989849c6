use super::*;

fn restricted(base: &str, facets: &[(&str, &str)]) -> Datatype {
    let mut restriction = Restriction::of(Datatype::builtin(base).unwrap());
    for (name, text) in facets {
        restriction.add(name, text, &|_| None).unwrap();
    }
    restriction.finish()
}

/// A type, and texts that it has and lacks, with `|` between them.
type Case = (&'static str, &'static [(&'static str, &'static str)], &'static str, &'static str);

#[rustfmt::skip]
const CASES: [Case; 22] = [
    ("byte", &[], " 127 |-128|+01", "128|1.0||1 1"),
    ("integer", &[], "1000000000000000000000000000000000000000000", "1e1|-|1_0"),
    ("decimal", &[("totalDigits", "3"), ("fractionDigits", "1")], "012.50|.5|1.", "123.4|0.25|."),
    ("decimal", &[("minExclusive", "0.5"), ("maxExclusive", "0.51")], "0.505", "0.5|0.51"),
    ("double", &[("minExclusive", "1E30")], "INF|2e30", "NaN|inf|1e30|1e"),
    ("date", &[], "2000-02-29|-0001-01-01Z|12000-01-01+14:00", "1900-02-29|0000-01-01|2000-1-1|2000-13-01"),
    ("date", &[("minExclusive", "2020-12-31")], "2021-01-01|2021-01-01Z", "2020-12-31|2020-12-31-01:00"),
    ("time", &[("maxExclusive", "09:00:00")], "08:59:59.9|24:00:00", "09:00:00|08:60:00|08:00:00."),
    ("duration", &[("minInclusive", "P1M")], "P1M|P32D|P1Y2M3DT4H5M6.7S", "P30D|P1YT|P|P1.5Y|P2M1Y"),
    ("gMonthDay", &[], "--02-29", "--02-30|02-28"),
    ("base64Binary", &[("length", "4")], "AAAA AA==", "AAAA|AAAAAB==|AAAAAA"),
    ("hexBinary", &[("minLength", "2")], "0aFF", "0a|0aF|0g00"),
    ("language", &[], "en-GB|x-1", "1|en-|toolongword"),
    ("anyURI", &[], "a b|urn:x|#f|a/b:c|x://[::1]/", "x]|%zz|a#b#c|1:x"),
    ("NMTOKENS", &[("length", "5")], "a b c d  e", "a||a b c d !"),
    ("ID", &[("pattern", "[A-Z]{2}\\d+")], "AB1", "A1|AB"),
    ("string", &[("pattern", "[a-z-[aeiou]]+"), ("minLength", "20")], "bcdfgbcdfgbcdfgbcdfg", "b"),
    ("string", &[("pattern", "\\p{IsGreek}\\P{L}"), ("pattern", "^[+-]$")], "α1|^-$", "a1|αa|-"),
    ("string", &[("pattern", "(a*)*b{1,1000000}")], "aabbb", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"),
    ("int", &[("pattern", "\\d{3}"), ("minInclusive", "500")], "500", "499|0500"),
    ("string", &[("whiteSpace", "collapse"), ("enumeration", "a b")], " a  b", "ab"),
    ("float", &[("enumeration", "1"), ("enumeration", "NaN")], "1.0|10E-1|NaN", "2"),
];

#[test]
fn types_have_the_texts_that_the_standard_gives_them_and_samples() {
    for (base, facets, valid, invalid) in CASES {
        let datatype = restricted(base, facets);
        for (texts, expected) in [(valid, true), (invalid, false)] {
            for text in texts.split('|') {
                assert_eq!(datatype.accepts(text, &|_| None), expected, "`{text}` as {datatype}");
            }
        }
        assert!(!datatype.samples().is_empty(), "{datatype}");
    }
    for builtin in &BUILTINS {
        let datatype = restricted(builtin.name, &[]);
        assert!(
            builtin.samples.split('|').all(|text| datatype.accepts(text, &|_| None)),
            "{datatype}"
        );
    }
}

#[test]
fn there_are_enough_distinct_ids() {
    for facets in [&[][..], &[("pattern", "[A-Z]{2}\\d+")], &[("length", "5")]] {
        assert_eq!(restricted("ID", facets).texts().take(1000).count(), 1000, "{facets:?}");
    }
}

#[test]
fn constants_are_equal_if_they_have_the_same_spellings() {
    let constant = |name, text| restricted(name, &[]).constant(text, &|_| None).unwrap();
    assert_eq!(constant("byte", "+01"), constant("integer", "1"));
    assert_ne!(constant("decimal", "1"), constant("integer", "1"));
    assert_eq!(constant("NMTOKENS", " a  b"), Constant::token("a b"));
    assert_ne!(Constant::string("a"), Constant::token("a"));
    assert_eq!(
        constant("dateTime", "2000-01-01T24:00:00Z"),
        constant("dateTime", "2000-01-02T01:00:00+01:00")
    );
    assert_eq!(constant("boolean", "true").spellings(), [" true ", "1"]);
}
