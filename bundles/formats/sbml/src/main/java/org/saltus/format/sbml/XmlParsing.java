package org.saltus.format.sbml;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.ModelFile;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/** Reads an SBML file into elements. It follows no DTD and no entity, and keeps no notes. */
final class XmlParsing {
  /** An SBML file is this deep before its first expression begins. */
  private static final int OUTER = 16;

  /**
   * The JDK's limits differ between its versions, so all that can apply are set here. These are
   * lifted: the depth is counted below, and with no DTD an entity is only a character, as in
   * &amp;lt;.
   */
  private static final List<String> LIFTED =
      List.of(
          "maxElementDepth",
          "entityExpansionLimit",
          "entityReplacementLimit",
          "maxGeneralEntitySizeLimit",
          "totalEntitySizeLimit");

  /** These two are as in Java 17. */
  private static final int MOST_ATTRIBUTES = 10_000;

  private static final int LONGEST_NAME = 1000;

  private static final Pattern DECLARATION = Pattern.compile("\\s*+<\\?xml[^>]*+>");
  private static final Pattern WEB_PAGE =
      Pattern.compile("(?i)\\s*+(?:<!--[^>]*+>\\s*+)?<(!doctype\\s+html|html|head)\\b");
  private static final Set<String> SKIPPED =
      Set.of("notes", "annotation", "annotation-xml", "message");

  private final ModelFile file;
  private final String text;
  private final int[] lineStarts;

  private XmlParsing(ModelFile file) {
    this.file = file;
    // The text is decoded already, so the declaration says nothing, and may follow a stray space.
    Matcher declaration = DECLARATION.matcher(file.text());
    text =
        declaration.lookingAt()
            ? declaration.group().replaceAll("[^\\n]", " ")
                + file.text().substring(declaration.end())
            : file.text();
    lineStarts =
        IntStream.rangeClosed(0, text.length())
            .filter(at -> at == 0 || text.charAt(at - 1) == '\n')
            .toArray();
  }

  /** The root, which is an sbml element. */
  static Element parse(ModelFile file) {
    return new XmlParsing(file).root();
  }

  private Element root() {
    if (text.startsWith("PK\u0003") || text.startsWith("\u001f")) {
      throw fault(
          0,
          "this is an archive, such as a COMBINE archive or a .gz file. Unpack it, and give the"
              + " SBML file inside.");
    }
    if (WEB_PAGE.matcher(text).lookingAt()) {
      throw notSbml(0, "html", "");
    }
    if (!text.stripLeading().startsWith("<")) {
      throw fault(
          0,
          (text.isBlank() ? "the file is empty" : "this is not XML")
              + ", so it is no SBML. Save the model's SBML file again.");
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    LIFTED.forEach(limit -> factory.setProperty("jdk.xml." + limit, 0));
    factory.setProperty("jdk.xml.elementAttributeLimit", MOST_ATTRIBUTES);
    factory.setProperty("jdk.xml.maxXMLNameLimit", LONGEST_NAME);
    try {
      return read(factory.createXMLStreamReader(new StringReader(withoutDoctype())));
    } catch (XMLStreamException e) {
      String cause =
          String.valueOf(e.getMessage())
              .replaceFirst("(?s).*?Message: ", "")
              .replaceFirst("^http\\S*#", "")
              .strip();
      throw fault(
          e.getLocation() == null ? 0 : offset(e.getLocation()),
          "this is not well-formed XML: "
              + cause.substring(0, Math.min(200, cause.length()))
              + " Mend it, or save the file again.");
    }
  }

  /** SBML has no DTD, so one that declares nothing is passed over, and any other is refused. */
  private String withoutDoctype() {
    Matcher doctype = Pattern.compile("<!DOCTYPE[^>\\[]*+([>\\[])?").matcher(text);
    Matcher first = Pattern.compile("<\\w").matcher(text);
    if (!doctype.find()
        || (first.find()
            && first.start() < doctype.start()
            && !text.substring(0, first.start()).contains("<!--"))) {
      return text;
    }
    if (!">".equals(doctype.group(1))) {
      throw fault(
          doctype.start(),
          "the file has a DTD, whose entities Saltus does not expand. Remove the DOCTYPE, and write"
              + " out any entity.");
    }
    return text.substring(0, doctype.start())
        + doctype.group().replaceAll("[^\\n]", " ")
        + text.substring(doctype.end());
  }

  private Element read(XMLStreamReader reader) throws XMLStreamException {
    Deque<Element> open = new ArrayDeque<>();
    List<Element> roots = new ArrayList<>();
    for (int skipped = 0; reader.hasNext(); ) {
      int event = reader.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        if (open.size() + skipped > Limits.NESTING + OUTER) {
          throw new SaltusException(
              Reason.LIMIT,
              file.place(offset(reader.getLocation()))
                  + ": elements are nested more than 500 deep here. Give inner parts names of their"
                  + " own.");
        }
        if (skipped > 0 || (!open.isEmpty() && SKIPPED.contains(reader.getLocalName()))) {
          skipped++;
          continue;
        }
        Element element = element(reader);
        if (open.isEmpty() && !element.name().equals("sbml")) {
          throw notSbml(element.offset(), element.name(), element.namespace());
        }
        (open.isEmpty() ? roots : open.element().children()).add(element);
        Optional.ofNullable(open.peek()).ifPresent(parent -> parent.text().append('\n'));
        open.push(element);
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        if (skipped == 0) {
          open.pop();
        }
        skipped = Math.max(0, skipped - 1);
      } else if (skipped == 0
          && !open.isEmpty()
          && (reader.isCharacters() || event == XMLStreamConstants.CDATA)) {
        open.element().text().append(reader.getText().replace('\n', ' '));
      }
    }
    return roots.get(0);
  }

  private Element element(XMLStreamReader reader) {
    Map<String, String> attributes = new HashMap<>();
    for (int k = 0; k < reader.getAttributeCount(); k++) {
      String prefix = reader.getAttributePrefix(k);
      boolean own = prefix == null || prefix.isEmpty() || prefix.equals(reader.getPrefix());
      attributes.put(
          (own ? "" : prefix + ":") + reader.getAttributeLocalName(k), reader.getAttributeValue(k));
      if (!own) {
        attributes.put("xmlns:" + prefix, reader.getAttributeNamespace(k));
      }
    }
    return new Element(
        reader.getLocalName(),
        Objects.requireNonNullElse(reader.getNamespaceURI(), ""),
        attributes,
        new ArrayList<>(),
        new StringBuilder(0),
        Math.max(0, text.lastIndexOf('<', offset(reader.getLocation()) - 2)),
        file);
  }

  private int offset(Location location) {
    return Math.min(
        text.length(),
        lineStarts[Math.max(0, Math.min(lineStarts.length, location.getLineNumber()) - 1)]
            + Math.max(0, location.getColumnNumber() - 1));
  }

  private SaltusException notSbml(int offset, String root, String namespace) {
    String what =
        namespace.contains("cellml")
            ? "CellML"
            : switch (root.toLowerCase(Locale.ROOT)) {
              case "html" -> "a web page";
              case "sedml" -> "SED-ML, which describes an experiment";
              case "copasi" -> "a COPASI file";
              case "neuroml", "lems" -> "NeuroML";
              case "sbgn" -> "an SBGN diagram";
              case "rdf" -> "RDF, such as BioPAX";
              case "vcml" -> "a Virtual Cell file";
              case "omexmanifest" -> "the manifest of a COMBINE archive";
              default -> "XML whose root is <" + Names.shortened(root) + ">";
            };
    return fault(
        offset,
        "this is "
            + what
            + ", not SBML. "
            + (root.equalsIgnoreCase("html")
                ? "Download the model's file itself, not the page about it."
                : "Export the model as SBML."));
  }

  private SaltusException fault(int offset, String message) {
    return new SaltusException(Reason.INPUT, file.place(offset) + ": " + message);
  }
}
