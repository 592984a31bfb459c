//! A short cut for reading a large certificate, which takes longer than checking it.
//!
//! It streams the JSON that typeproof writes: UTF-8, with no number but an index. At anything else
//! it gives up without a reason, and serde_json reads the file instead. What it reads is a claim
//! like any other, which the kernel checks and then states.

use serde::de::{self, DeserializeOwned, DeserializeSeed, Visitor, value};
use std::io::{BufRead, Read};

/// A power of two, so that reading a byte of the window needs no test of its place.
const WINDOW: usize = 1 << 16;

pub fn read<T: DeserializeOwned>(input: impl BufRead) -> Option<T> {
    let mut scanner = Scanner {
        input,
        window: [0; WINDOW],
        at: 0,
        end: Some(0),
    };
    let value: T = T::deserialize(&mut scanner).ok()?;
    (scanner.peek() == 0 && scanner.end == Some(0)).then_some(value)
}

#[derive(Debug)]
struct GaveUp;

type Result<T = ()> = std::result::Result<T, GaveUp>;

struct Scanner<R> {
    input: R,
    window: [u8; WINDOW],
    at: usize,
    /// How many bytes the window holds, unless reading failed. A zero after them stops any token.
    end: Option<usize>,
}

impl<R: BufRead> Scanner<R> {
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.window[at % WINDOW]
    }

    /// The first byte of the next token, or zero if there is none.
    #[inline(always)]
    fn peek(&mut self) -> u8 {
        match self.byte(self.at) {
            byte @ b'!'.. => byte,
            _ => self.skip_space(),
        }
    }

    #[inline(never)]
    fn skip_space(&mut self) -> u8 {
        loop {
            match self.byte(self.at) {
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                0 if self.end == Some(self.at) && self.refill() => {}
                byte => return byte,
            }
        }
    }

    /// Reads up to half a window, and on to the end of that line if there is room. A word or a
    /// string that is cut ends in the zero, and a number reads as two with no comma between them:
    /// either way the scanner gives up.
    #[cold]
    fn refill(&mut self) -> bool {
        let (half, mut rest): (usize, Vec<u8>) = (WINDOW / 2 - 1, Vec::new());
        let start: Option<usize> = self.input.read(&mut self.window[..half]).ok();
        let line = (&mut self.input)
            .take(half as u64)
            .read_until(b'\n', &mut rest);
        (self.at, self.end) = (0, start.zip(line.ok()).map(|(start, line)| start + line));
        rest.push(0);
        self.window[start.unwrap_or(0)..][..rest.len()].copy_from_slice(&rest);
        self.end > Some(0)
    }

    #[inline(always)]
    fn expect(&mut self, token: &[u8]) -> Result {
        self.peek();
        let found: bool = self.window[self.at..].starts_with(token);
        found.then(|| self.at += token.len()).ok_or(GaveUp)
    }

    /// It stops after a leading zero or past the largest index, and no caller takes the digit left.
    #[inline(always)]
    fn number(&mut self) -> Result<u64> {
        let first: u8 = Some(self.peek()).filter(u8::is_ascii_digit).ok_or(GaveUp)?;
        let (mut at, mut number) = (self.at + 1, u64::from(first - b'0'));
        while let digit @ b'0'..=b'9' = self.byte(at)
            && (1..1 << 32).contains(&number)
        {
            (at, number) = (at + 1, number * 10 + u64::from(digit - b'0'));
        }
        self.at = at;
        Ok(number)
    }

    /// A string with no escape is passed on as it stands, and any other is left to serde_json.
    #[inline(always)]
    fn string<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let (start, mut end) = (self.at + 1, self.at + 1);
        while !matches!(self.byte(end), b'"' | b'\\' | ..b' ') {
            end += 1;
        }
        if self.byte(end) == b'"' {
            self.at = end + 1;
            return visitor.visit_bytes(&self.window[start..end]);
        }
        visitor.visit_string(self.escaped()?)
    }

    #[cold]
    fn escaped(&mut self) -> Result<String> {
        let rest: &[u8] = &self.window[self.at..];
        let mut strings = serde_json::Deserializer::from_slice(rest).into_iter::<String>();
        let text: String = strings.next().and_then(|text| text.ok()).ok_or(GaveUp)?;
        self.at += strings.byte_offset();
        Ok(text)
    }

    /// Visits what stands between an opening bracket and `close`.
    #[inline(always)]
    fn enclosed<T>(&mut self, close: u8, visit: impl FnOnce(Items<R>) -> Result<T>) -> Result<T> {
        self.at += 1;
        let value: T = visit(Items(self, close, false))?;
        self.expect(&[close]).map(|()| value)
    }
}

impl<'de, R: BufRead> de::Deserializer<'de> for &mut Scanner<R> {
    type Error = GaveUp;

    #[inline(always)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.peek() {
            b'0'..=b'9' => visitor.visit_u64(self.number()?),
            b'"' => self.string(visitor),
            b'[' => self.enclosed(b']', |items| visitor.visit_seq(items)),
            b'{' => self.enclosed(b'}', |items| visitor.visit_map(items)),
            b't' => self.expect(b"true").and(visitor.visit_bool(true)),
            _ => self.expect(b"false").and(visitor.visit_bool(false)),
        }
    }

    #[inline(always)]
    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_u64(self.number()?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.peek() {
            b'n' => self.expect(b"null").and(visitor.visit_none()),
            _ => visitor.visit_some(self),
        }
    }

    #[inline(always)]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    #[inline(always)]
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], to: V) -> Result<V::Value> {
        match self.peek() {
            b'"' => to.visit_enum(self),
            b'{' => self.enclosed(b'}', |items| {
                to.visit_enum(value::MapAccessDeserializer::new(items))
            }),
            _ => Err(GaveUp),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier ignored_any
    }
}

/// The items of an array or an object, its closing bracket, and whether one has been read.
struct Items<'s, R>(&'s mut Scanner<R>, u8, bool);

impl<R: BufRead> Items<'_, R> {
    #[inline(always)]
    fn has_next(&mut self) -> Result<bool> {
        match (self.0.peek(), std::mem::replace(&mut self.2, true)) {
            (b',', true) => self.0.at += 1,
            (next, _) if next == self.1 => return Ok(false),
            (_, true) => return Err(GaveUp),
            (_, false) => {}
        }
        Ok(true)
    }
}

impl<'de, R: BufRead> de::SeqAccess<'de> for Items<'_, R> {
    type Error = GaveUp;

    #[inline(always)]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        match self.has_next()? {
            true => seed.deserialize(&mut *self.0).map(Some),
            false => Ok(None),
        }
    }

    /// Lets a list of indices be allocated once, at its size.
    fn size_hint(&self) -> Option<usize> {
        let rest: &[u8] = &self.0.window[self.0.at..];
        rest.first().filter(|byte| byte.is_ascii_digit())?;
        let list = rest.iter().take_while(|byte| !matches!(byte, b']' | 0));
        Some(1 + list.filter(|byte| **byte == b',').count())
    }
}

impl<'de, R: BufRead> de::MapAccess<'de> for Items<'_, R> {
    type Error = GaveUp;

    #[inline(always)]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        match self.has_next()? {
            true if self.0.peek() == b'"' => seed.deserialize(&mut *self.0).map(Some),
            true => Err(GaveUp),
            false => Ok(None),
        }
    }

    #[inline(always)]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        self.0.expect(b":")?;
        seed.deserialize(&mut *self.0)
    }
}

/// A variant that is only its name.
impl<'de, R: BufRead> de::EnumAccess<'de> for &mut Scanner<R> {
    type Error = GaveUp;
    type Variant = <value::StrDeserializer<'de, GaveUp> as de::EnumAccess<'de>>::Variant;

    #[inline(always)]
    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self::Variant)> {
        let unit = value::StrDeserializer::new("").variant::<de::IgnoredAny>()?;
        Ok((seed.deserialize(self)?, unit.1))
    }
}

impl std::fmt::Display for GaveUp {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("unusual JSON")
    }
}

impl std::error::Error for GaveUp {}

impl de::Error for GaveUp {
    fn custom<T>(_: T) -> Self {
        Self
    }
}
