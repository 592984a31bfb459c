//! The tokens of ML.
//!
//! pest reads text, so the grammar is given one character for each token: its number here.
//! grammar/ml_tokens.pest has the same table, and a test compares the two. Tokens that the grammar
//! treats alike stand together, so that it can test for all of them at once.
//!
//! The patterns know only ASCII's letters, and `lexer` adds the others. With Unicode's classes in
//! them, logos makes thousands of states, which take minutes to compile.
//!
//! A keyword with no pattern here is a name until `soft_keywords` has seen it.

#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t-\r]+")]
// A directive such as `# 12 "parser.mly"`, which generated files have.
#[logos(skip(r#"# *[0-9]+ *"[^\n]*"#, allow_greedy = true))]
#[logos(subpattern rest = r"[a-zA-Z0-9_']")]
#[logos(subpattern symbol = r"[<=>?@$%&*+\-./:^|!~]")]
#[logos(subpattern binding = r"[<=>*+\-/@^|$&](?&symbol)*")]
#[logos(subpattern exponent = r"[+-]?[0-9][0-9_]*")]
#[logos(subpattern escape = r#"[\\'"ntbr ]|[0-9]{3}|x[0-9a-fA-F]{2}|o[0-3][0-7]{2}"#)]
#[repr(u8)]
pub(super) enum Token {
    // What begins a pattern and no expression
    #[token("_")]
    Underscore = b'!',

    // Names of values
    /// Begins with a small letter, `_` or a letter outside ASCII.
    #[regex("[a-z](?&rest)*|_(?&rest)+", priority = 1)]
    Name = b'#',
    /// The `forall` of `forall a.`, which binds in a type and is a name elsewhere.
    ForallWord = b'$',
    /// The `μ` of `μ a.` or the `μa` of `μa.`, likewise.
    Mu = b'%',
    /// An operator in parentheses, which the lexer makes of three tokens.
    OperatorName = b'&',

    // Literals
    /// A number, a string or a character.
    #[regex(r"[0-9][0-9_]*(\.[0-9_]*)?([eE](?&exponent))?[lLn]?")]
    #[regex(r"(0[oO][0-7][0-7_]*|0[bB][01][01_]*)[lLn]?")]
    #[regex(r"0[xX][0-9a-fA-F][0-9a-fA-F_]*(\.[0-9a-fA-F_]*)?([pP](?&exponent))?[lLn]?")]
    #[regex(r#"'([^\\']|\r\n|\\(?&escape))'"#, priority = 2)]
    Literal = b'(',
    /// A character such as `'a'`, which is a variable where a type is wanted.
    #[regex(r"'[a-zA-Z]'", priority = 3)]
    Letter = b')',
    /// A `Letter` written up against the next token. In a type the two are one variable: `'a'1`.
    JoinedLetter = b'*',

    // What begins any other atom that may also be a pattern
    #[token("(")]
    LeftParenthesis = b'+',
    #[token("[")]
    LeftBracket = b',',
    #[token("[|")]
    LeftArray = b'-',
    #[token("{")]
    LeftBrace = b'.',
    #[regex("[A-Z](?&rest)*")]
    Capitalized = b'/',
    #[regex("true|false", priority = 3)]
    Boolean = b'0',
    /// `(::)`, which the lexer makes of three tokens.
    ConsName = b'1',

    // What begins the remaining atoms
    #[token("!")]
    Bang = b'2',
    #[regex(r"[!~?]((?&symbol)|#)+", priority = 2)]
    PrefixOperator = b'3',
    #[token("begin")]
    Begin = b'4',
    #[token("λ")]
    #[token("\\")]
    Lambda = b'5',

    // What begins an expression that is no atom
    #[token("let")]
    Let = b'6',
    #[token("fun")]
    Fun = b'7',
    #[token("match")]
    Match = b'8',
    #[token("if")]
    If = b'9',
    #[token("function")]
    Function = b':',
    #[token("try")]
    Try = b';',
    #[token("for")]
    For = b'<',
    #[token("while")]
    While = b'=',
    #[token("assert")]
    Assert = b'>',
    #[token("lazy")]
    Lazy = b'?',
    /// `let*`
    #[regex("let(?&binding)")]
    LetOperator = b'@',
    Letrec = b'A',
    Fn = b'B',
    #[token("∀")]
    Forall = b'C',
    #[token("∃")]
    Exists = b'D',

    // Signs, which begin an expression and are infix operators too
    #[token("-", priority = 4)]
    Minus = b'E',
    #[token("+", priority = 4)]
    Plus = b'F',
    /// `+.` or `-.`
    #[regex(r"[+-]\.", priority = 4)]
    FloatSign = b'G',

    // The other infix operators
    /// Any infix operator that the grammar has no other use for.
    #[regex(r"[<=>*+\-/@^|$%&](?&symbol)*|!=|:=", priority = 3)]
    #[regex("mod|land|lor|lxor|lsl|lsr|asr|or", priority = 3)]
    InfixOperator = b'H',
    #[token(",")]
    Comma = b'I',
    #[token("=", priority = 4)]
    Equals = b'J',
    #[token("::")]
    Cons = b'K',
    #[token("*", priority = 4)]
    Star = b'L',
    #[token("/", priority = 4)]
    Slash = b'M',
    #[token("&&", priority = 4)]
    Ampersands = b'N',
    #[token("=>", priority = 4)]
    FatArrow = b'O',
    #[token("<-", priority = 4)]
    LeftArrow = b'P',

    // Punctuation
    /// Stands before two tokens that are written as one operator, as in `let x=-1`. Their place
    /// decides which is meant.
    Joined = b'Q',
    #[token("->", priority = 4)]
    Arrow = b'R',
    #[token("|", priority = 4)]
    Bar = b'S',
    #[token(":")]
    Colon = b'T',
    #[token(";")]
    Semicolon = b'U',
    #[token(";;")]
    DoubleSemicolon = b'V',
    #[token(")")]
    RightParenthesis = b'W',
    #[token("]")]
    RightBracket = b'X',
    #[token("|]")]
    RightArray = b'Y',
    #[token("}")]
    RightBrace = b'Z',
    #[token("..")]
    Dots = b'[',
    #[token(".")]
    Dot = b']',
    /// A dot that makes a module of the capitalised name before it.
    PathDot = b'^',

    // The other keywords
    #[token("and")]
    And = b'_',
    /// `and*`
    #[regex("and(?&binding)")]
    AndOperator = b'`',
    #[token("as")]
    As = b'a',
    #[token("do")]
    Do = b'b',
    #[token("done")]
    Done = b'c',
    #[token("downto")]
    Downto = b'd',
    #[token("else")]
    Else = b'e',
    #[token("end")]
    End = b'f',
    #[token("exception")]
    Exception = b'g',
    #[token("external")]
    External = b'h',
    #[token("in")]
    In = b'i',
    #[token("mutable")]
    Mutable = b'j',
    #[token("nonrec")]
    Nonrec = b'k',
    #[token("of")]
    Of = b'l',
    #[token("open")]
    Open = b'm',
    #[token("rec")]
    Rec = b'n',
    #[token("then")]
    Then = b'o',
    #[token("to")]
    To = b'p',
    #[token("type")]
    Type = b'q',
    #[token("val")]
    Val = b'r',
    #[token("when")]
    When = b's',
    #[token("with")]
    With = b't',
    Assume = b'u',
    Where = b'v',

    // The rest
    /// `'a`
    #[regex(r"'[a-zA-Z]([a-zA-Z0-9_](?&rest)*)?|'_[a-zA-Z0-9_](?&rest)*")]
    #[regex(r"' +[a-zA-Z](?&rest)*")]
    TypeVariable = b'w',
    /// What no rule takes, OCaml's other keywords too.
    #[regex("class|constraint|functor|include|inherit|initializer", priority = 3)]
    #[regex("method|module|new|object|private|sig|struct|virtual|:>", priority = 3)]
    Unknown = b'x',
    EndOfInput = b'y',
    /// How a string, a comment or an attribute opens. The lexer finds where it ends, so the
    /// grammar never sees this.
    #[regex(r#""|\{[a-z_]*\||\(\*|\[@"#)]
    Opening,
}

impl Token {
    /// Whether it may stand between two operands of an expression.
    pub fn is_infix(self) -> bool {
        self.is_infix_value() || matches!(self, Self::Cons | Self::Comma | Self::LeftArrow)
    }

    /// Whether it names a value when it is put in parentheses.
    pub fn is_operator(self) -> bool {
        self.is_infix_value()
            || matches!(
                self,
                Self::PrefixOperator | Self::Bang | Self::LetOperator | Self::AndOperator
            )
    }

    fn is_infix_value(self) -> bool {
        matches!(
            self,
            Self::InfixOperator
                | Self::Joined
                | Self::FloatSign
                | Self::Plus
                | Self::Minus
                | Self::Star
                | Self::Slash
                | Self::Equals
                | Self::Ampersands
                | Self::FatArrow
        )
    }

    pub fn opens_bracket(self) -> bool {
        matches!(
            self,
            Self::LeftParenthesis | Self::LeftBracket | Self::LeftArray | Self::LeftBrace
        )
    }

    pub fn closes_bracket(self) -> bool {
        matches!(
            self,
            Self::RightParenthesis | Self::RightBracket | Self::RightArray | Self::RightBrace
        )
    }

    /// Whether it is a whole expression or pattern by itself.
    pub fn is_atom(self) -> bool {
        matches!(
            self,
            Self::Name
                | Self::Capitalized
                | Self::OperatorName
                | Self::ConsName
                | Self::Literal
                | Self::Boolean
                | Self::Letter
                | Self::JoinedLetter
                | Self::Underscore
                | Self::ForallWord
                | Self::Mu
        )
    }
}
