<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.saltus</groupId>
    <artifactId>saltus</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>saltus-bundles</artifactId>
  <packaging>pom</packaging>
  <name>Saltus bundles</name>

  <modules>
    <module>core/api</module>
    <module>core/support</module>
    <module>core/numerics</module>
    <module>core/equations</module>
    <module>core/presentation</module>
    <module>core/engine</module>
    <module>core/population</module>
    <module>formats/json</module>
    <module>formats/xpp</module>
    <module>formats/sbml</module>
    <module>models/paper</module>
    <module>models/gallery</module>
    <module>integrators/affine</module>
    <module>integrators/explicit</module>
    <module>integrators/stiff</module>
    <module>analyses/cycle</module>
    <module>analyses/iprc</module>
    <module>analyses/coupling</module>
    <module>analyses/network</module>
    <module>analyses/amplitude</module>
    <module>analyses/branch</module>
    <module>analyses/sweep</module>
    <module>analyses/validation</module>
    <module>analyses/agreement</module>
    <module>front/report</module>
    <module>front/shell</module>
    <module>front/console</module>
    <module>front/deployer</module>
    <module>front/compat</module>
    <module>testing</module>
  </modules>

  <dependencies>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
      <version>8.0.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.annotation</artifactId>
      <version>8.1.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component.annotations</artifactId>
      <version>1.5.1</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <version>7.4.0</version>
        <extensions>true</extensions>
        <configuration>
          <!-- What our own bundles share is exported as internal, and wires only within one release. -->
          <bnd><![CDATA[
            Bundle-SymbolicName: org.$[replacestring;$[project.artifactId];-;.]
            internal: status=internal;mandatory:=status
            internal.imports: org.saltus.(support|numerics|presentation|population|floquet|tangent)*;version="$<range;[==,=+)>"
            Import-Package: !org.jspecify.*, $[internal.imports], *
            -fixupmessages.internal: "Unused Import-Package instructions*"
            -noimportjava: true
            # Inflating classes would slow every start.
            -compression: STORE
          ]]></bnd>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
