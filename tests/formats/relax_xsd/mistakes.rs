//! Errors in RELAX NG and XML Schema files.

use weald::{Budget, Description, Format, Source};

/// The report for each text, as the file `in.EXTENSION` beside `others`.
fn reports(extension: &str, others: &[(&str, &str)], texts: &[String]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in others {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let path = folder.path().join(format!("in.{extension}"));
    let report = |text: &String| {
        std::fs::write(&path, text).unwrap();
        let source = Source::read(&path).unwrap();
        let error = Description::parse(&source, Format::detect(&source), &Budget::new());
        let error = error.err().unwrap_or_else(|| panic!("accepted: {text}"));
        assert!(error.position().is_some() && error.help().is_some(), "{text}: {error}");
        error.report(false).replace(&format!("{}/", folder.path().display()), "") + "\n\n"
    };
    texts.iter().map(report).collect()
}

#[test]
fn compact() {
    let texts = [
        "start = element a { b }\nc = empty",
        "start = element a { parra }\npara = empty",
        "element a { text",
        "element a { text empty }",
        "element a { }",
        "element\u{a0}a { empty }",
        "start = element a { list }",
        "element a { text, empty | empty }",
        "element p:a { empty }",
        "element a { 'open }",
        "element a { '\\x{D800}' }",
        "element a { xsd:integr }",
        "element a { xsd:int 'x' }",
        "element a { xsd:int { maxLength = '1' } }",
        "element a { xsd:token { pattern = '[a' } }",
        "datatypes d = 'urn:d'\nelement a { d:colour }",
        "a = element a { empty }",
        "start = element a { b }\nb = b, text",
        "start = a\na = element a { empty }\na = element b { empty }",
        "start |= element a { empty }\nstart &= empty",
        "include 'in.rnc'",
        "element a { external 'back.rnc' }",
        "include 'missing.rnc'",
        "include 'http://example.invalid/a.rnc'",
        "include 'base.rnc' { inlin = text }",
        "text",
        "element a { xsd:int, element b { empty } }",
        "element a { attribute b { text }, attribute * { text }* }",
        "element a { attribute * { text } }",
        "element a { attribute b { element c { empty } } }",
        "element a { (attribute b { text }, element c { empty })+ }",
        "element a { element b { empty } & element b { text } }",
        "element a { list { text } }",
        "element * - * { empty }",
    ];
    let others = [
        ("base.rnc", "start = element a { inline }\ninline = empty"),
        ("back.rnc", "element b { external 'in.rnc' }"),
    ];
    let mut texts = texts.map(String::from).to_vec();
    let doubling = (0..40).map(|n| format!("d{} = d{n} & d{n}\n", n + 1)).collect::<String>();
    texts.push(format!("start = element a {{ d40 }}\nd0 = element b {{ empty }}\n{doubling}"));
    texts.push("(\n".repeat(3000));
    insta::assert_snapshot!(reports("rnc", &others, &texts));
}

#[test]
fn relax_ng() {
    let open = "<element name='a' xmlns='http://relaxng.org/ns/structure/1.0'>";
    let contents = [
        "",
        "<emtpy/>",
        "<text>",
        "words<empty/>",
        "<ref nam='b'/>",
        "<ref name='b'/>",
        "<attribute name='b'><text/><text/></attribute>",
        "<element name='b c'><empty/></element>",
        "<data type='integer'/>",
        "<externalRef href='in.rng'/>",
        "<value>&nbsp;</value>",
    ];
    let mut texts = contents.map(|content| format!("{open}\n{content}\n</element>")).to_vec();
    let laughs =
        (0..9).map(|n| format!("<!ENTITY e{} '{}'>\n", n + 1, format!("&e{n};").repeat(10)));
    let wide = format!("<!ENTITY e9 '{}'>\n", "x\n".repeat(1 << 19));
    for (entities, count) in [(laughs.collect(), 1), ("<!ENTITY e9 '&e9;'>".into(), 1), (wide, 20)]
    {
        let value = format!("<value>{}</value>", "&e9;\n".repeat(count));
        texts.push(format!(
            "<!DOCTYPE element [<!ENTITY e0 'ha'>\n{entities}]>\n{open}\n{value}</element>"
        ));
    }
    texts.extend([
        open.into(),
        "<grammar/>".into(),
        open.to_owned() + &"\n<group>".repeat(5000) + &"</group>".repeat(5000) + "</element>",
    ]);
    insta::assert_snapshot!(reports("rng", &[], &texts));
}

#[test]
fn xml_schema() {
    let schema = |attributes: &str, content: &str| {
        format!(
            "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'{attributes}>\n{content}\n</xs:schema>"
        )
    };
    let in_type = [
        "<xs:sequnce/>",
        "<xs:sequence/><xs:choice/>",
        "<xs:sequence minOccurs='2'><xs:any/></xs:sequence>",
        "<xs:sequence><xs:any maxOccurs='many'/></xs:sequence>",
        "<xs:sequence><xs:element ref='b'/></xs:sequence>",
        "<xs:attribute name='a' use='always'/>",
        "<xs:attribute name='a'/>\n<xs:attribute name='a'/>",
        "<xs:attribute name='a' type='t'/>",
        "<xs:attribute name='a' type='xs:int' default='one'/>",
        "<xs:assert test='true()'/>",
        "<xs:complexContent><xs:extension base='t'/></xs:complexContent>",
    ];
    let global = [
        "<xs:element name='a' type='string'/>",
        "<xs:element name='a' type='xs:strng'/>",
        "<xs:element name='a' type='p:t'/>",
        "<xs:element name='a' minOccurs='0'/>",
        "<element name='a'/>",
        "<xs:element name='a'/>\n<xs:element name='a'/>",
        "<xs:element name='a' type='xs:int' substitutionGroup='a'/>",
        "<xs:group name='g'><xs:choice><xs:group ref='g'/></xs:choice></xs:group>",
        "<xs:attributeGroup name='g'><xs:attributeGroup ref='g'/></xs:attributeGroup>",
        "<xs:simpleType name='t'><xs:restriction base='xs:int'>\n<xs:enumeration value='x'/>\n</xs:restriction></xs:simpleType>",
        "<xs:include schemaLocation='in.xsd'/>",
        "<xs:include schemaLocation='missing.xsd'/>",
        "<xs:include schemaLocation='other.xsd'/>",
        "<xs:import namespace='urn:other' schemaLocation='other.xsd'/>\n<xs:element name='a' type='t'/>",
        "<xs:import namespace='urn:web' schemaLocation='https://example.invalid/a.xsd'/>",
    ];
    let in_type =
        in_type.map(|content| format!("<xs:complexType name='t'>\n{content}\n</xs:complexType>"));
    let contents = in_type.iter().map(String::as_str).chain(global);
    let texts: Vec<String> =
        contents.map(|content| schema("", content)).chain(["<schema/>".into()]).collect();
    let other = schema(" targetNamespace='urn:other'", "<xs:complexType name='t'/>");
    insta::assert_snapshot!(reports("xsd", &[("other.xsd", &other)], &texts));
}
