package org.saltus.support.file;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of a file, as people save it, into plain text. */
public final class Decoding {
  private static final String SPACES =
      "\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000\f";
  private static final String MINUS_SIGNS = "\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d";
  private static final String PRIMES = "\u2019\u2032\u00b4";
  private static final String LINE_ENDS = "\r\u0085\u2028\u2029";

  /** Marks of byte order and direction, joiners, and the end-of-file mark of DOS. */
  private static final String INVISIBLE = "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u001a";

  private Decoding() {}

  /** The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, made plain. */
  public static String text(byte[] bytes) {
    Charset wide = wideCharset(bytes);
    if (wide != null) {
      return plain(new String(bytes, wide));
    }
    try {
      return plain(StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return plain(new String(bytes, Charset.forName("windows-1252")));
    }
  }

  /** The text with line feeds, and with plain spaces, minus signs and primes for typeset ones. */
  public static String plain(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= ' ' && c < 0x7f) {
        plain.append(c);
      } else if (INVISIBLE.indexOf(c) < 0
          && !text.startsWith("\r\n", i)
          && !text.startsWith("\r\r\n", i)) {
        plain.append(
            LINE_ENDS.indexOf(c) >= 0
                ? '\n'
                : SPACES.indexOf(c) >= 0
                    ? ' '
                    : MINUS_SIGNS.indexOf(c) >= 0
                        ? '-'
                        : PRIMES.indexOf(c) >= 0 ? '\'' : c == '\u2217' ? '*' : c);
      }
    }
    return plain.toString();
  }

  /** A model begins with a mark of byte order or a plain character, so its zero bytes tell. */
  private static @Nullable Charset wideCharset(byte[] b) {
    if (b.length >= 4 && ((b[0] == 0 && b[1] == 0) || (b[2] == 0 && b[3] == 0))) {
      return Charset.forName(b[0] == 0 ? "UTF-32BE" : "UTF-32LE");
    }
    if (b.length >= 2 && (b[0] == 0 || (b[0] == (byte) 0xfe && b[1] == (byte) 0xff))) {
      return StandardCharsets.UTF_16BE;
    }
    return b.length >= 2 && (b[1] == 0 || (b[0] == (byte) 0xff && b[1] == (byte) 0xfe))
        ? StandardCharsets.UTF_16LE
        : null;
  }
}
