<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.saltus</groupId>
    <artifactId>saltus</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>saltus-bundles</artifactId>
  <packaging>pom</packaging>
  <name>Saltus bundles</name>

  <modules>
    <module>api</module>
    <module>support</module>
    <module>testing</module>
    <module>presentation</module>
    <module>equations</module>
    <module>format-json</module>
    <module>format-xpp</module>
    <module>format-sbml</module>
    <module>deployer</module>
    <module>models-paper</module>
    <module>models-gallery</module>
    <module>integrator-affine</module>
    <module>integrator-explicit</module>
    <module>integrator-stiff</module>
    <module>flow</module>
    <module>orbit</module>
    <module>cycle</module>
    <module>validation</module>
    <module>iprc</module>
    <module>coupling</module>
    <module>sweep</module>
    <module>branch</module>
    <module>amplitude</module>
    <module>network</module>
    <module>report</module>
    <module>compat</module>
    <module>shell</module>
    <module>console</module>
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
          <!-- Each bundle takes a private copy of the library packages that it uses. -->
          <bnd><![CDATA[
            Bundle-SymbolicName: org.$[replacestring;$[project.artifactId];-;.]
            Import-Package: !org.jspecify.*, *
            -conditionalpackage: org.saltus.support.*, org.saltus.presentation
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
