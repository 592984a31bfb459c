//! The tokens of ML.
//!
//! pest reads text, so the grammar is given one character for each token: its number here.
//! grammar/ml_tokens.pest has the same table, and a test compares the two.

#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t-\r]+")]
// A directive such as `# 12 "parser.mly"`, which generated files have.
#[logos(skip(r#"# *[0-9]+ *"[^\n]*"#, allow_greedy = true))]
#[logos(subpattern foreign = r"[\p{XID_Start}--[a-zA-ZλΛ]]")]
#[logos(subpattern rest = r"[\p{XID_Continue}']")]
#[logos(subpattern symbol = r"[<=>?@$%&*+\-./:^|!~]")]
#[logos(subpattern binding = r"[<=>*+\-/@^|$&](?&symbol)*")]
#[logos(subpattern exponent = r"[+-]?[0-9][0-9_]*")]
#[logos(subpattern escape = r#"[\\'"ntbr ]|[0-9]{3}|x[0-9a-fA-F]{2}|o[0-3][0-7]{2}"#)]
#[repr(u8)]
pub(super) enum Token {
    // Names
    /// Begins with a small letter, `_` or a letter outside ASCII.
    #[regex("([a-z]|(?&foreign))(?&rest)*|_(?&rest)+", priority = 1)]
    Name = b'!',
    #[regex("[A-Z](?&rest)*")]
    Capitalized = b'#',
    /// `'a`
    #[regex(r"'([a-zA-Z]|(?&foreign))(\p{XID_Continue}(?&rest)*)?|'_\p{XID_Continue}(?&rest)*")]
    #[regex(r"' +[a-zA-Z](?&rest)*")]
    TypeVariable = b'$',
    /// An operator in parentheses, which the lexer makes of three tokens.
    OperatorName = b'%',
    /// `(::)`, likewise.
    ConsName = b'&',

    // Literals
    /// A number, a string or a character.
    #[regex(r"[0-9][0-9_]*(\.[0-9_]*)?([eE](?&exponent))?[lLn]?")]
    #[regex(r"(0[oO][0-7][0-7_]*|0[bB][01][01_]*)[lLn]?")]
    #[regex(r"0[xX][0-9a-fA-F][0-9a-fA-F_]*(\.[0-9a-fA-F_]*)?([pP](?&exponent))?[lLn]?")]
    #[regex(r#"'([^\\']|\r\n|\\(?&escape))'"#, priority = 2)]
    Literal = b'(',
    #[regex("true|false", priority = 3)]
    Boolean = b')',
    /// A character such as `'a'`, which is a variable where a type is wanted.
    #[regex(r"'\p{XID_Start}'", priority = 3)]
    Letter = b'*',
    /// A `Letter` written up against the next token. In a type the two are one variable: `'a'1`.
    JoinedLetter = b'+',

    // Operators
    /// Any infix operator that the grammar has no other use for.
    #[regex(r"[<=>*+\-/@^|$%&](?&symbol)*|!=|:=", priority = 3)]
    #[regex("mod|land|lor|lxor|lsl|lsr|asr|or", priority = 3)]
    InfixOperator = b',',
    /// Stands before two tokens that are written as one operator, as in `let x=-1`. Their place
    /// decides which is meant.
    Joined = b'-',
    #[regex(r"[!~?]((?&symbol)|#)+", priority = 2)]
    PrefixOperator = b'.',
    /// `let*`
    #[regex("let(?&binding)")]
    LetOperator = b'/',
    /// `and*`
    #[regex("and(?&binding)")]
    AndOperator = b'0',
    /// `+.` or `-.`
    #[regex(r"[+-]\.", priority = 4)]
    FloatSign = b'1',
    #[token("+", priority = 4)]
    Plus = b'2',
    #[token("-", priority = 4)]
    Minus = b'3',
    #[token("*", priority = 4)]
    Star = b'4',
    #[token("/", priority = 4)]
    Slash = b'5',
    #[token("=", priority = 4)]
    Equals = b'6',
    #[token("&&", priority = 4)]
    Ampersands = b'7',
    #[token("::")]
    Cons = b'8',
    #[token("!")]
    Bang = b'9',
    #[token("<-", priority = 4)]
    LeftArrow = b':',
    #[token("=>", priority = 4)]
    FatArrow = b';',

    // Punctuation
    #[token("->", priority = 4)]
    Arrow = b'<',
    #[token("|", priority = 4)]
    Bar = b'=',
    #[token(",")]
    Comma = b'>',
    #[token(":")]
    Colon = b'?',
    #[token(";")]
    Semicolon = b'@',
    #[token(";;")]
    DoubleSemicolon = b'A',
    #[token("_")]
    Underscore = b'B',
    #[token("(")]
    LeftParenthesis = b'C',
    #[token(")")]
    RightParenthesis = b'D',
    #[token("[")]
    LeftBracket = b'E',
    #[token("]")]
    RightBracket = b'F',
    #[token("[|")]
    LeftArray = b'G',
    #[token("|]")]
    RightArray = b'H',
    #[token("{")]
    LeftBrace = b'I',
    #[token("}")]
    RightBrace = b'J',
    #[token("..")]
    Dots = b'K',
    #[token(".")]
    Dot = b'L',
    /// A dot that makes a module of the capitalised name before it.
    PathDot = b'M',

    // OCaml's keywords
    #[token("and")]
    And = b'N',
    #[token("as")]
    As = b'O',
    #[token("assert")]
    Assert = b'P',
    #[token("begin")]
    Begin = b'Q',
    #[token("do")]
    Do = b'R',
    #[token("done")]
    Done = b'S',
    #[token("downto")]
    Downto = b'T',
    #[token("else")]
    Else = b'U',
    #[token("end")]
    End = b'V',
    #[token("exception")]
    Exception = b'W',
    #[token("external")]
    External = b'X',
    #[token("for")]
    For = b'Y',
    #[token("fun")]
    Fun = b'Z',
    #[token("function")]
    Function = b'[',
    #[token("if")]
    If = b']',
    #[token("in")]
    In = b'^',
    #[token("lazy")]
    Lazy = b'_',
    #[token("let")]
    Let = b'`',
    #[token("match")]
    Match = b'a',
    #[token("mutable")]
    Mutable = b'b',
    #[token("nonrec")]
    Nonrec = b'c',
    #[token("of")]
    Of = b'd',
    #[token("open")]
    Open = b'e',
    #[token("rec")]
    Rec = b'f',
    #[token("then")]
    Then = b'g',
    #[token("to")]
    To = b'h',
    #[token("try")]
    Try = b'i',
    #[token("type")]
    Type = b'j',
    #[token("val")]
    Val = b'k',
    #[token("when")]
    When = b'l',
    #[token("while")]
    While = b'm',
    #[token("with")]
    With = b'n',

    // The keywords of papers and signatures. Most are names until `soft_keywords` has seen them.
    #[token("λ")]
    #[token("\\")]
    Lambda = b'o',
    #[token("∀")]
    Forall = b'p',
    #[token("∃")]
    Exists = b'q',
    Fn = b'r',
    Letrec = b's',
    Assume = b't',
    Where = b'u',
    /// The `forall` of `forall a.`, which binds in a type and is a name elsewhere.
    ForallWord = b'v',
    /// The `μ` of `μ a.` or the `μa` of `μa.`, likewise.
    Mu = b'w',

    // The rest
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
