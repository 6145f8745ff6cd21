package org.saltus.launcher;

import java.io.IOException;
import java.io.StringReader;
import java.util.HashSet;
import java.util.List;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Readies, on another core while Felix starts, the parts of the JDK that are slow at first use. */
final class WarmUp extends Thread {
  private record Pair(int number, Object value) {}

  WarmUp() {
    super("Saltus warm-up");
    setDaemon(true);
  }

  @Override
  public void run() {
    try {
      // Declarative Services reads XML.
      SAXParserFactory factory = SAXParserFactory.newInstance();
      factory.setNamespaceAware(true);
      factory
          .newSAXParser()
          .parse(new InputSource(new StringReader("<a b='c'/>")), new DefaultHandler());
    } catch (ParserConfigurationException | SAXException | IOException e) {
      return;
    }
    // A record's equals and hashCode are put together when first called.
    new HashSet<>(List.of(new Pair(0, ""), new Pair(0, ""))).clear();
  }
}
