//! The names of encodings. Browsers know some spellings of each, and libxml2 and Python write more.

use encoding_rs::Encoding;

/// A name that browsers know, and others for it, in lower case and without punctuation.
const ALIASES: [(&str, &str); 19] = [
    ("utf-8", "u8 utf utf8sig cp65001"),
    ("utf-16", "utf16 utf16le utf16be u16 ucs2 iso10646ucs2"),
    ("latin1", "latin 8859 iso8859 isolatin1 isoir100 646 usascii us iso646us ansix341968 cp367"),
    ("latin2", "isolatin2"),
    ("iso-8859-13", "latin7 l7"),
    ("iso-8859-14", "latin8 l8"),
    ("iso-8859-15", "latin9"),
    ("iso-8859-16", "latin10 l10"),
    ("koi8-r", "koi8r"),
    ("koi8-u", "koi8u"),
    ("tis-620", "tis620 thai"),
    ("macintosh", "macroman"),
    ("x-mac-cyrillic", "maccyrillic"),
    ("shift_jis", "shiftjis cp932 windows31j mskanji"),
    ("euc-jp", "eucjp ujis"),
    ("iso-2022-jp", "iso2022jp"),
    ("euc-kr", "euckr cp949 ms949 uhc ksc5601"),
    ("gbk", "cp936 ms936 euccn"),
    ("big5", "big5hkscs cp950 ms950"),
];

pub(super) fn named(name: &[u8]) -> Option<&'static Encoding> {
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let name = String::from_utf8_lossy(name).to_lowercase();
    let bare: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    let alias = ALIASES.iter().find(|(_, others)| others.split(' ').any(|other| other == bare));
    let numbered = |prefix, label| known(&format!("{label}-{}", bare.strip_prefix(prefix)?));
    known(&name)
        .or_else(|| known(&bare))
        .or_else(|| known(alias?.0))
        .or_else(|| numbered("iso8859", "iso-8859"))
        .or_else(|| ["windows", "cp", "ms"].into_iter().find_map(|own| numbered(own, "windows")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_lead_to_their_encodings() {
        for (spellings, expected) in [
            ("latin-1 latin_1 ISO_8859_1 iso8859_1 us_ascii cp1252 windows_1252", "windows-1252"),
            ("utf_8 UTF8 utf-8-sig", "UTF-8"),
            ("iso8859_16 latin-10", "ISO-8859-16"),
            ("euc_jp", "EUC-JP"),
            ("cp874 tis_620", "windows-874"),
            ("mac-roman", "macintosh"),
        ] {
            for spelling in spellings.split(' ') {
                assert_eq!(named(spelling.as_bytes()).map(Encoding::name), Some(expected));
            }
        }
        assert!(ALIASES.iter().all(|(label, _)| Encoding::for_label(label.as_bytes()).is_some()));
        assert_eq!(named(b"ebcdic"), None);
    }
}
