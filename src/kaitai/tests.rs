//! Tests each feature of the language, with layouts written for these tests.

use itertools::Itertools;

use super::Layout;

const META: &str = "meta: {id: test, endian: be, encoding: ASCII}\n";

fn fields(layout: &Layout, frame: &[u8]) -> String {
    match layout.decode(frame) {
        Ok(fields) => fields
            .iter()
            .map(|field| format!("{}={}", field.name, field.value))
            .join(" "),
        Err(error) => error.to_string(),
    }
}

fn decode(text: &str, frame: &[u8]) -> String {
    fields(&Layout::new(&format!("{META}{text}")).unwrap(), frame)
}

fn refusal(text: &str) -> String {
    Layout::new(&format!("{META}{text}"))
        .err()
        .expect(text)
        .to_string()
}

#[test]
fn numbers_of_every_size_and_order() {
    let layout = "seq: [{id: a, type: u2}, {id: b, type: s2le}, {id: c, type: f4}, {id: d, type: u8}, \
         {id: e, type: s1}]";
    let frame = b"\x01\x02\xfe\xff\x3f\xc0\0\0\xff\xff\xff\xff\xff\xff\xff\xfe\x80";
    assert_eq!(
        decode(layout, frame),
        "a=258 b=-2 c=1.5 d=18446744073709551614 e=-128"
    );
}

#[test]
fn bit_fields_in_both_orders_and_past_128_bits() {
    let layout = "seq: [{id: a, type: b1}, {id: b, type: b10}, {id: c, type: u1}, {id: d, type: b4le}, \
         {id: e, type: b12le}]";
    assert_eq!(
        decode(layout, b"\x80\x7f\x07\x21\x43"),
        "a=true b=3 c=7 d=1 e=1074"
    );
    let wide = "seq: [{id: a, type: b136}]\ninstances: {is: {value: a == 1 << 135}}";
    let frame = [&[0x80], &[0; 16][..]].concat();
    assert_eq!(
        decode(wide, &frame),
        "a=43556142965880123323311949751266331066368 is=true"
    );
}

#[test]
fn strings_and_bytes() {
    let layout = "seq:
  - {id: a, type: strz}
  - {id: b, type: str, size: 4, pad-right: 0x20}
  - {id: c, type: str, terminator: 0x3b, consume: false, encoding: latin1}
  - {id: d, size: 2}
  - {id: e, type: str, size: 2, encoding: UTF-16BE}
  - {id: f, type: str, terminator: 0, eos-error: false}";
    assert_eq!(
        decode(layout, b"hi\0ok  \xb0;\x01\x00Zend"),
        "a=hi b=ok c=° d=3b01 e=Z f=end"
    );
    assert!(decode(layout, b"\xff\0").ends_with("a at byte 0: it is not ASCII"));
}

#[test]
fn repeats_conditions_and_switches() {
    let layout = r#"seq:
  - {id: n, type: u1}
  - {id: few, type: u1, repeat: expr, repeat-expr: n}
  - {id: skipped, type: u1, if: n > 5}
  - {id: run, type: u1, repeat: until, repeat-until: _ == 0 or _index == 9}
  - {id: tag, type: str, size: 1}
  - {id: body, type: {switch-on: tag, cases: {'"a"': pair, _: u1}}, repeat: eos}
types: {pair: {seq: [{id: x, type: u1}, {id: y, type: u1}], instances: {sum: {value: x + y + _parent.n}}}}"#;
    let start = "n=2 few=[7 8] run=[5 0]";
    assert_eq!(
        decode(layout, b"\x02\x07\x08\x05\0a\x01\x02"),
        format!("{start} tag=a body.0.x=1 body.0.y=2 body.0.sum=5")
    );
    assert_eq!(
        decode(layout, b"\x02\x07\x08\x05\0b\x01\x02"),
        format!("{start} tag=b body=[1 2]")
    );
    assert!(
        decode(layout, b"\x02\x07\x08\x05\0a\x01\x02\x03")
            .ends_with("body.1.y at byte 9: it has a size of 1, with only 0 left")
    );
}

#[test]
fn enums_substreams_positions_and_processes() {
    let layout = "seq:
  - {id: mode, type: u1, enum: modes, repeat: expr, repeat-expr: 2}
  - {id: call, type: call, size: 2, process: ror(1)}
instances:
  last: {pos: _io.size - 1, type: u1}
  inner: {io: call._io, pos: 0, type: u1}
  is_off: {value: 'mode[0] == modes::off'}
  never: {value: 1, if: false}
types: {call: {seq: [{id: text, type: str, size-eos: true}]}}
enums: {modes: {0: off, 1: {id: safe}}}";
    assert_eq!(
        decode(layout, b"\0\x09\x9c\x60"),
        "mode=[off 9] call.text=N0 last=96 inner=78 is_off=true never="
    );
}

#[test]
fn expressions() {
    for (expression, value) in [
        ("-7 / 2", "-4"),
        ("-7 % 3", "2"),
        ("7 / 2.0", "3.5"),
        ("(true ? 7 : 0.5) / 2", "3.5"),
        ("~5 & 0xff ^ 0b11 | 1 << 8", "505"),
        ("0xffffffffffffffff * 2 + 2 >> 65", "1"),
        ("\" 0x1F \".to_i(16) + \"-3\".to_i + 2.9.to_i", "30"),
        ("(\"abc\" + 12.to_s).substring(1, 4).reverse", "1cb"),
        (
            "[3, 9, 4].max + [300, 2].last + [65].to_s(\"ASCII\").length",
            "12",
        ),
        ("not 1 > 2 and \"a\" < \"b\" and [1, 2] == [1, 2]", "true"),
        ("_root.as<test>._io.eof", "true"),
        ("f\"{1 + 2} \\t{\"a\"}\"", "3 \ta"),
        ("sizeof<u4> + bitsizeof<b3>", "7"),
    ] {
        assert_eq!(
            decode(&format!("instances: {{x: {{value: '{expression}'}}}}"), b""),
            format!("x={value}"),
            "{expression}"
        );
    }
}

#[test]
fn contents_and_valid() {
    let layout = "seq: [{id: m, contents: [0xaa, ok]}, {id: a, type: u1, valid: {min: 1, max: 5}}, \
         {id: b, type: u1, valid: {any-of: [2, 4]}}]";
    assert_eq!(decode(layout, b"\xaaok\x05\x04"), "m=aa6f6b a=5 b=4");
    assert!(
        decode(layout, b"\xaano\x05\x04")
            .ends_with("m at byte 0: it is aa6e6f, and should be aa6f6b")
    );
    assert!(
        decode(layout, b"\xaaok\x06\x04")
            .ends_with("a at byte 3: it is 6, and should be at most 5")
    );
    assert!(decode(layout, b"\xaaok\x05\x03").ends_with("should be 2 or 4"));
}

#[test]
fn field_lines_choose_and_name_the_values() {
    let text = "doc: |
  :field first: items[0].v
  :field v: items.0.v
  :field v: items.1.v
  :field v: items.7.v
  :field items___v: items.___.v
  :field gone: extra
  :field needs_gone: twice
  :field typo: itmes.0.v
seq: [{id: items, type: item, repeat: eos}, {id: extra, type: u1, if: false}]
instances: {twice: {value: extra * 2}}
types: {item: {seq: [{id: v, type: u1}]}}";
    let layout = Layout::new(text).unwrap();
    assert_eq!(
        fields(&layout, b"\x05\x06"),
        "first=5 v=6 items_0_v=5 items_1_v=6"
    );
    assert_eq!(layout.dead_lines(), ["typo: itmes.0.v"]);
}

#[test]
fn imports_and_parameters() {
    let main = "meta: {id: main, imports: [lib/sensor]}\nseq: [{id: t, type: 'sensor(0.5, sensor::units::c)'}]";
    let sensor = "meta: {id: sensor, imports: [../main]}
params: [{id: scale, type: f8}, {id: unit, type: u1, enum: units}]
seq: [{id: raw, type: u1}]
instances: {value: {value: _root.raw * scale}, name: {value: unit}}
enums: {units: {1: c}}";
    let mut read = |path: &std::path::Path| {
        assert_eq!(path.to_str(), Some("sat/lib/sensor.ksy"));
        Ok(sensor.to_owned())
    };
    let layout = Layout::with_imports("sat/main.ksy", main, &mut read).unwrap();
    assert_eq!(fields(&layout, b"\x05"), "t.raw=5 t.value=2.5 t.name=c");
}

#[test]
fn what_is_wrong_or_not_supported_is_refused_with_its_place() {
    for (text, cause) in [
        (
            "seq:\n  - id: a\n    type: u3",
            "layout:4: test.a: there is no type `u3`",
        ),
        ("seq: [{id: a, size: b}]", "there is no `b` in `test`"),
        ("seq: [{id: a, type: str}]", "it needs `size`"),
        (
            "seq: [{id: a, size: 1, process: my.aes(1)}]",
            "the process `my.aes` is not supported",
        ),
        (
            "seq: [{id: a, size: 1, sise: 2}]",
            "the key `sise` is not supported",
        ),
        (
            "seq: [{id: a, type: u1, if: 1 + 1}]",
            "should be true or false",
        ),
        (
            "instances: {a: {value: '\"a\" * 2'}}",
            "`*` cannot join a string and a whole number",
        ),
        (
            "seq:\n  - id: a\n    type: u1\n    id: b",
            "layout:5: the key `id` is a duplicate",
        ),
        (
            "seq: [{id: a, type: {switch-on: 1, cases: {1: u1, 0x01: u2}}}]",
            "the case 1 is a duplicate",
        ),
        (
            "seq: [{id: a, type: {switch-on: 65, cases: {'\"A\"': u1}}}]",
            "a whole number cannot be compared with a string",
        ),
        (
            "seq: [{id: a, type: u1, valid: true}]",
            "cannot be compared",
        ),
        ("instances: {a: {value: '[65].to_s'}}", "needs an encoding"),
        (
            "seq: [{id: a, size: 1, enum: e}]\nenums: {e: {1: x}}",
            "only a whole number",
        ),
        (
            "seq: [{id: a, type: u1, repeat: eos, repeat-expr: 2}]",
            "needs `repeat: expr`",
        ),
        (
            "seq: [{id: a, type: t(0.5)}]\ntypes: {t: {params: [{id: p, type: bool}]}}",
            "`p` should be true or false",
        ),
        (
            "seq: [{id: a, type: strz}]\ninstances: {n: {value: _sizeof}}",
            "no fixed size",
        ),
        (
            "seq: [{id: a, type: test}]\ninstances: {n: {value: _sizeof}}",
            "holds itself",
        ),
        (
            "types: {t: {meta: {ks-version: 1.2}}}",
            "needs Kaitai Struct 1.2",
        ),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
}

#[test]
fn a_layout_that_would_never_end_meets_a_limit() {
    let doubling = (1..40)
        .map(|n| format!("s{n}: {{value: s{0} + s{0}}}", n - 1))
        .join(", ");
    for (text, cause) in [
        ("seq: [{id: a, type: test}]", "nests deeper"),
        ("instances: {a: {value: b}, b: {value: a}}", "nests deeper"),
        ("instances: {a: {pos: 0, type: test}}", "nests deeper"),
        ("seq: [{id: a, size: 0, repeat: eos}]", "reads nothing"),
        (
            "seq: [{id: a, size: 0, repeat: until, repeat-until: false}]",
            "steps",
        ),
        (
            "seq: [{id: a, size: 0, repeat: expr, repeat-expr: 1 << 60}]",
            "steps",
        ),
        ("seq: [{id: a, size: 1 << 60}]", "1152921504606846976"),
        ("instances: {a: {value: 1 << (1 << 40)}}", "too far"),
        (
            &format!("instances: {{s0: {{value: '\"x\"'}}, {doubling}}}"),
            "limit",
        ),
    ] {
        assert!(
            decode(text, b"x").contains(cause),
            "{text}: {}",
            decode(text, b"x")
        );
    }
}

#[test]
fn leftover_bits_last_until_a_byte_is_read_or_the_stream_moves() {
    let types = "\ntypes: {half: {seq: [{id: x, type: b4}]}, whole: {seq: [{id: x, type: u1}]}}";
    for (layout, fields) in [
        (
            "seq: [{id: a, type: b4}, {id: b, type: half}, {id: c, type: b4}]",
            "a=10 b.x=5 c=12",
        ),
        (
            "seq: [{id: a, type: half}, {id: b, type: whole}, {id: c, type: b4}]",
            "a.x=10 b.x=205 c=14",
        ),
        (
            "seq: [{id: a, type: b4}, {id: b, type: u1, if: false}, {id: c, type: b4}]",
            "a=10 c=5",
        ),
        (
            "seq: [{id: a, type: b4}]\ninstances: {b: {pos: 1, type: b4}}",
            "a=10 b=12",
        ),
    ] {
        assert_eq!(
            decode(&format!("{layout}{types}"), b"\xa5\xcd\xef"),
            fields,
            "{layout}"
        );
    }
}

#[test]
fn encodings_and_their_terminators() {
    for (keys, frame, text) in [
        (
            "type: str, size-eos: true, encoding: UTF-16",
            &b"\xfe\xff\0A"[..],
            "A",
        ),
        (
            "type: strz, encoding: UTF-16LE",
            b"A\0\0\x01\0\0B\0",
            "A\u{100}",
        ),
        (
            "type: str, size: 2, encoding: ISO-8859-9",
            b"\x80\xfd",
            "\u{80}ı",
        ),
        (
            "type: str, size: 3, encoding: IBM437",
            b"\x80\xf8\xfe",
            "Ç°■",
        ),
        (
            "type: str, size: 4, terminator: 0x2e, include: true, pad-right: 0x2e",
            b"AB..",
            "AB.",
        ),
        ("contents: ['0x1a', '65', x]", b"\x1aAx", "1a4178"),
    ] {
        assert_eq!(
            decode(&format!("seq: [{{id: a, {keys}}}]"), frame),
            format!("a={text}")
        );
    }
}

#[test]
fn a_calculated_byte_order_reaches_nested_types() {
    let layout = "seq: [{id: mark, type: u1}, {id: body, type: body}]
types:
  body:
    meta: {endian: {switch-on: _parent.mark, cases: {0: le, 1: be}}}
    seq: [{id: inner, type: inner}]
    types: {inner: {seq: [{id: x, type: u2}]}}";
    assert_eq!(decode(layout, b"\0\x01\0"), "mark=0 body.inner.x=1");
    assert_eq!(decode(layout, b"\x01\x01\0"), "mark=1 body.inner.x=256");
    assert!(decode(layout, b"\x02\x01\0").ends_with("no case of its `endian` switch matches"));
}

#[test]
fn sizes_of_types_and_members() {
    let layout = "doc: ':field n: n'
seq: [{id: a, type: pair, size: 5}, {id: b, type: pair, repeat: expr, repeat-expr: 2}]
instances: {n: {value: '[sizeof<pair>, a._sizeof, a.y._sizeof, _sizeof]'}}
types: {pair: {seq: [{id: x, type: u1}, {id: y, type: u2}]}}";
    assert_eq!(decode(layout, &[0; 11]), "n=[3 5 2 11]");
}

#[test]
fn an_enum_may_use_all_64_bits_and_be_required() {
    let layout = "seq: [{id: a, type: u8, enum: e, valid: {in-enum: true}}]
instances: {is: {value: 'a == e::top'}}
enums: {e: {0xffffffffffffffff: top}}";
    assert_eq!(decode(layout, &[0xff; 8]), "a=top is=true");
    assert!(decode(layout, &[0; 8]).ends_with("should be a value of its enum"));
}

#[test]
fn the_catalogue_has_the_names_that_frames_get() {
    let body = "seq: [{id: items, type: item, repeat: expr, repeat-expr: 2}, {id: n, type: u1, repeat: eos}]
types: {item: {seq: [{id: v, type: u1}]}}";
    for doc in [
        "",
        "doc: |\n  :field x___v: items.___.v\n  :field last: items.1\n  :field n: n\n",
    ] {
        let layout = Layout::new(&format!("{doc}{body}")).unwrap();
        let listed = layout.catalogue().into_iter().map(|field| field.name);
        let decoded = layout.decode(&[1, 2, 3]).unwrap();
        itertools::assert_equal(listed, decoded.iter().map(|field| field.name.to_string()));
    }
}
