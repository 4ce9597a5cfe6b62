//! Any text as the CPN ML of a small model. Its lines are a guard, a delay, an arc to a place of finite colours, one to a
//! place of lists, and then declarations.

#![no_main]

use lfs_formats::Source;
use lfs_formats_fuzz::read_small;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    let mut lines = text.splitn(5, '\n');
    let [guard, delay, arc, list, declarations] = [(); 5].map(|()| lines.next().unwrap_or(""));
    let queue = format!(
        r#"<place id="q"><text>q</text><type><text>L</text></type><initmark><text>1`[1, 2]</text></initmark></place>
        <arc orientation="PtoT"><transend idref="t"/><placeend idref="q"/><annot><text>n :: l</text></annot></arc>
        <arc orientation="TtoP"><transend idref="t"/><placeend idref="q"/><annot><text>{list}</text></annot></arc>"#
    );
    let queue = if list.is_empty() { "" } else { &queue };
    let model = format!(
        r#"<workspaceElements><cpnet><globbox>
        <color><id>I</id><int><with><ml>0</ml><ml>2</ml></with></int></color>
        <color><id>E</id><enum><id>a</id><id>b</id></enum></color>
        <color><id>P</id><timed/><product><id>I</id><id>E</id></product></color>
        <color><id>N</id><int/></color><color><id>L</id><list><id>N</id></list></color>
        <var><type><id>I</id></type><id>i</id></var><var><type><id>E</id></type><id>e</id></var>
        <var><type><id>N</id></type><id>n</id></var><var><type><id>L</id></type><id>l</id></var>
        <ml>{declarations}</ml></globbox><page id="page">
        <place id="p"><text>p</text><type><text>P</text></type><initmark><text>P.all()</text></initmark></place>
        <trans id="t"><text>t</text><cond><text>{guard}</text></cond><time><text>{delay}</text></time></trans>
        <arc orientation="TtoP"><transend idref="t"/><placeend idref="p"/><annot><text>{arc}</text></annot></arc>
        {queue}</page></cpnet></workspaceElements>"#
    );
    read_small(&Source::from_text("fuzzed.cpn", model));
});
