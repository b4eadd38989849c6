//! XPath on the command line: what is printed, and the corners where a wrong verdict could hide.

use weald::{Options, XPath, XPathContext};

use crate::common::weald_in;

const DOCUMENT: &str = "<?style?><list xmlns:s='urn:s'>
  <item id='1'>one<![CDATA[ & ]]>two<!-- and -->three</item>
  <s:item id='2'/><item xmlns='urn:s'/>
</list>";

const SCHEMA: &str = "<!ELEMENT list (item*)>
<!ELEMENT item (#PCDATA | list | br)*> <!ELEMENT br EMPTY>
<!ATTLIST list id ID #IMPLIED> <!ATTLIST br see IDREF #IMPLIED>
<!ATTLIST item id ID #REQUIRED kind (plain | starred) #IMPLIED>";

/// What each command prints, beside some small files.
fn transcript(commands: &[&[&str]]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("list.xml", DOCUMENT),
        ("list.dtd", SCHEMA),
        ("first.xpath", "(: The first of each list. :)\n//list\n  /item[1]\n"),
        ("flat.mso", "alphabet list, item; forall x: L_item(x) <-> ~root(x) & leaf(x)"),
        ("sentence.ptb", "(S (NP we) (VP (V walk) (NP home)))"),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let run =
        |args: &&[&str]| format!("$ {}\n{}\n", args.join(" "), weald_in(folder.path(), *args, b""));
    commands.iter().map(run).collect::<Vec<_>>().join("\n")
}

#[test]
fn witnesses_mark_the_node_and_give_its_path() {
    insta::assert_snapshot!(transcript(&[
        &["check", "first.xpath"],
        &["check", "first.xpath", "--json"],
        &["check", "-x", "/a[b][not(*)]", "--expect", "satisfiable"],
        &["check", "-x", "/a[@x='<']/text()[2]"],
        &["check", "-x", "/s:a/b/@s:x", "--ns", "s=urn:s", "--ns", "=urn:d"],
        &["implies", "-x", "/a/..", "-x", "//*"],
        &["equiv", "-x", "/a/b[1]", "-x", "/a/b", "--json"],
        &["implies", "-x", "//a/b", "-e", "free x; L_b(x) & ~root(x)"],
        &["check", "-x", "/a/b[$v = 1] | /a/c[not($v = 1)]"],
        &["convert", "first.xpath", "--to", "mso"],
        &["convert", "-x", "/a[contains(., 'b')]", "--to", "mso"],
    ]));
}

#[test]
fn a_schema_restricts_the_documents_and_explains_missing_names() {
    let within = ["--schema", "list.dtd", "--root", "list"];
    let commands: [&[&str]; 10] = [
        &["check", "-x", "//item[@kind='starred']/br"],
        &["check", "-x", "//br[@see = 'top'][../@id != 'top']"],
        &["check", "-x", "/list[@id = 'a']/item[@id = 'a' or br]"],
        &["check", "-x", "/list[@id = 'a']/item[@id = 'a']"],
        &["check", "-x", "//iten/@kimd"],
        &["check", "-x", "//iten", "--json"],
        &["check", "-x", "//list/text()"],
        &["check", "-x", "//br/node()"],
        &["equiv", "-x", "//item[@kind != 'plain']", "-x", "//*[@kind = 'starred']"],
        &["implies", "-x", "//br", "-e", "free x; leaf(x)"],
    ];
    let commands = commands.map(|command| [command, &within].concat());
    let mut commands: Vec<&[&str]> = commands.iter().map(Vec::as_slice).collect();
    commands.push(&["equiv", "-x", "/*/*[not(*)]", "-x", "/list/item", "--schema", "flat.mso"]);
    commands.push(&["check", "-x", "//@id", "--schema", "flat.mso"]);
    insta::assert_snapshot!(transcript(&commands));
}

#[test]
fn queries_see_every_kind_of_node() {
    insta::assert_snapshot!(transcript(&[
        &["query", "-x", "/ | /node() | //item[1]/node() | //@*", "list.xml"],
        &["query", "-x", "//text()[. = 'one & two']/ancestor::node()", "list.xml", "--json"],
        &["query", "-x", "//item", "list.xml", "--count"],
        &["query", "-x", "//p:item", "list.xml", "--ns", "p=urn:s"],
        &["query", "-x", "//item", "list.xml", "--ns", "=urn:s"],
        &["query", "-x", "//s:item", "list.xml"],
        &["query", "-x", "//item[@id or @id > 1][@id]", "list.xml"],
        &["query", "-x", "//*[@id and @id > 1]", "list.xml"],
        &["query", "-x", "//VP/NP/*", "sentence.ptb"],
    ]));
}

#[test]
fn mistakes_show_the_place_and_the_fix() {
    let reports = [
        "",
        "//a[b",
        "//a]",
        "//a[(b]",
        "//a/",
        "///a",
        "//a[@x == 1]",
        "//a[@x = 'b]",
        "//a[b && c]",
        "//a[!b]",
        "//a[@x = ‘b’]",
        "//a[@x &lt; 1]",
        "//a, //b",
        "//a b",
        "(: a",
        "//decendant::a",
        "//child:a",
        "//a[cout(b)]",
        "//a[not()]",
        "//a[count(1)]",
        "//a[text('b')]",
        "//a[@x = 1 | 2]",
        "count(//a)",
        "//a and //b",
        "//a[9999999]",
        "//a[@x = @y]",
        "//a[b = 'c']",
        "//a/namespace::*",
    ]
    .map(|text| {
        let example = |xpath: XPath| xpath.example(&XPathContext::new(), &Options::new());
        text.parse().and_then(example).unwrap_err().report(false)
    });
    insta::assert_snapshot!(reports.join("\n\n"));
}

/// `Some(true)` if the first implies the second, and `None` if that depends on an unknown.
fn implies(first: &str, second: &str) -> Option<bool> {
    let [first, second] = [first, second].map(|text| text.parse::<XPath>().unwrap());
    match first.example_not_in(&second, &XPathContext::new(), &Options::new()) {
        Ok(answer) => Some(answer.witness.is_none()),
        Err(error) if error.message().starts_with("the answer depends") => None,
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn the_corners_are_decided_rightly() {
    const NOTHING: &str = "/..";
    for (first, second, expected) in [
        // The document node, and the kinds of leaf.
        ("//a/..", "//*", Some(false)),
        ("//a/..", "//* | /", Some(true)),
        ("//node()", "//* | //text()", Some(false)),
        ("//node()", "//* | //text() | //comment() | //processing-instruction()", Some(true)),
        ("/node()[2]", NOTHING, Some(false)),
        ("/*[2] | /text() | /@* | //@xmlns | //text()[. = '']", NOTHING, Some(true)),
        ("//text()/following-sibling::node()[1][self::text()]", NOTHING, Some(true)),
        ("//a[not(*)]/text()[2]", NOTHING, Some(false)),
        // Attributes.
        ("//@x/following-sibling::node() | //@x[2] | //@x/self::x", NOTHING, Some(true)),
        ("//a/@x/following::*", "//a/following::*", Some(true)),
        ("//a[@x != '1']", "//a[not(@x = '1')]", Some(true)),
        ("//a[not(@x = '1')]", "//a[@x != '1']", Some(false)),
        ("//a[@x = '1'][@x = '2']", NOTHING, Some(true)),
        ("//a[@x = 'a']//a", "//a//a", Some(true)),
        ("//a[count(@*[local-name() = 'x']) = 3]", NOTHING, Some(false)),
        ("//*[local-name() = 'a']", "//a", Some(false)),
        // Positions.
        ("//a/ancestor::*[1]", "//a/parent::*", Some(true)),
        ("//a/(ancestor::*)[1]", "/*", Some(true)),
        ("//a[12]", "//a[count(preceding-sibling::a) = 11]", Some(true)),
        ("//a[b][1]", "//a[1][b]", Some(false)),
        // Unknowns.
        ("//a[contains(., 'x')][b]", "//a[contains( . ,\"x\")]", Some(true)),
        ("//a[contains(., 'x')]", "//a[contains(., 'y')]", None),
        ("//a[contains(., 'x')]/b", "//b[contains(., 'x')]", None),
        ("//a", "//a[@x = @y] | //a[not(@x = @y)]", Some(true)),
        ("//a[$v = 1]/b", "//b[$v = 1]", Some(true)),
        ("//a[$n]/b", "//b[$n]", None),
        ("//a[position() mod 2 = 0][b]", "//a[position() mod 2 = 0]", Some(true)),
        ("//a[b][position() mod 2 = 0]", "//a[position() mod 2 = 0]", None),
        ("//a/ancestor::*[position() mod 2 = 0]", "//*[*]", Some(true)),
        ("//a/ancestor::*[position() mod 2 = 0]", "//b/ancestor::*[position() mod 2 = 0]", None),
        ("//a[b = 'x']", "//a[b]", Some(true)),
        ("//a[key('k', @x)/b]/b", "//b", Some(true)),
        ("document('other.xml')/a", "//a", None),
        // A name may be spelled like an operator.
        ("/div/and[or or mod div div * *]", "/div/and", Some(true)),
    ] {
        assert_eq!(implies(first, second), expected, "{first}  implies  {second}");
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    const DEPTH: usize = 3000;
    let nested =
        |open: &str, close: &str| format!("//a[{}a{}]", open.repeat(DEPTH), close.repeat(DEPTH));
    let texts = [
        nested("(", ")"),
        nested("not(", ")"),
        nested("a[", "]"),
        nested("-", ""),
        nested("a/", ""),
    ];
    let read = move || {
        for xpath in texts.map(|text| text.parse::<XPath>().unwrap()) {
            let formula = xpath.to_formula(&XPathContext::new(), &weald::Budget::new()).unwrap();
            assert!(formula.contains("L_a(x)"));
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(read).unwrap().join().unwrap();
}
